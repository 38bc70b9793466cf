#include "Plugin/Clips/PageStore.h"

#include "Formats/System/Errors.h"
#include "Players/Clip.h"

namespace lapse::plugin {

PageStore::PageStore(ClipRoom room, int channels, std::int64_t expectedPages)
    : room_(std::move(room)), pageBytes_(players::Clip::pageSamples * channels * std::int64_t{sizeof(float)}),
      pagesInMemory_(expectedPages <= room_.memoryBytes / pageBytes_ ? room_.memoryBytes / pageBytes_ : 0) {}

void PageStore::put(std::int64_t index, const Page& page) {
    Slot slot{page};
    if (index >= pagesInMemory_) {
        const std::optional<Slot> old = find(index);
        try {
            slot = {nullptr, old ? old->fileOffset : makeRoomOnDisk()};
            file_->writeAt(slot.fileOffset,
                           {reinterpret_cast<const char*>(page->data()), page->size() * sizeof(float)});
        } catch (const formats::FileError& error) {
            throw formats::FileError("", "it needs room in " + formats::toName(room_.cacheFolder) + " (" +
                                             error.cause() + ")");
        }
    }
    const std::scoped_lock lock(mutex_);
    slots_[index] = std::move(slot);
}

// Pages lie in the order in which they came: Windows would fill a gap with zeros, and take seconds over it.
std::int64_t PageStore::makeRoomOnDisk() {
    std::error_code error;
    if (!file_) {
        std::filesystem::create_directories(room_.cacheFolder, error);
        file_ = formats::File::scratchIn(room_.cacheFolder, "the cache");
    }
    const auto freeBytes = std::filesystem::space(room_.cacheFolder, error).available;
    if (!error && std::cmp_less(freeBytes, room_.spareDiskBytes))
        throw formats::FileError("", "the disk is full");
    return std::exchange(fileBytes_, fileBytes_ + pageBytes_);
}

std::optional<PageStore::Slot> PageStore::find(std::int64_t index) const {
    const std::scoped_lock lock(mutex_);
    const auto found = slots_.find(index);
    return found != slots_.end() ? std::optional(found->second) : std::nullopt;
}

bool PageStore::has(std::int64_t index) const {
    return find(index).has_value();
}

Page PageStore::get(std::int64_t index) const {
    const std::optional<Slot> slot = find(index);
    if (!slot || slot->page != nullptr)
        return slot ? slot->page : nullptr;
    auto page = std::make_shared<std::vector<float>>(pageBytes_ / sizeof(float));
    file_->readAt(slot->fileOffset, {reinterpret_cast<char*>(page->data()), page->size() * sizeof(float)});
    return page;
}

} // namespace lapse::plugin
