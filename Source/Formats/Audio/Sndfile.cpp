#include "Formats/Audio/Sndfile.h"

#include "Formats/System/SharedLibrary.h"

#include <algorithm>
#include <bit>
#include <mutex>
#include <utility>

namespace lapse::formats {
namespace {

/// libsndfile's names for the bits of WAV's channel mask.
constexpr std::array<int, 18> speakerCodes{SF_CHANNEL_MAP_LEFT,
                                           SF_CHANNEL_MAP_RIGHT,
                                           SF_CHANNEL_MAP_CENTER,
                                           SF_CHANNEL_MAP_LFE,
                                           SF_CHANNEL_MAP_REAR_LEFT,
                                           SF_CHANNEL_MAP_REAR_RIGHT,
                                           SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
                                           SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER,
                                           SF_CHANNEL_MAP_REAR_CENTER,
                                           SF_CHANNEL_MAP_SIDE_LEFT,
                                           SF_CHANNEL_MAP_SIDE_RIGHT,
                                           SF_CHANNEL_MAP_TOP_CENTER,
                                           SF_CHANNEL_MAP_TOP_FRONT_LEFT,
                                           SF_CHANNEL_MAP_TOP_FRONT_CENTER,
                                           SF_CHANNEL_MAP_TOP_FRONT_RIGHT,
                                           SF_CHANNEL_MAP_TOP_REAR_LEFT,
                                           SF_CHANNEL_MAP_TOP_REAR_CENTER,
                                           SF_CHANNEL_MAP_TOP_REAR_RIGHT};

} // namespace

struct Sndfile::Library {
    SharedLibrary library{"sndfile", 1};
    LAPSE_IMPORT(sf_open_virtual);
    LAPSE_IMPORT(sf_close);
    LAPSE_IMPORT(sf_error);
    LAPSE_IMPORT(sf_error_number);
    LAPSE_IMPORT(sf_command);
    LAPSE_IMPORT(sf_get_string);
    LAPSE_IMPORT(sf_set_string);
    LAPSE_IMPORT(sf_readf_float);
    LAPSE_IMPORT(sf_seek);
    LAPSE_IMPORT(sf_writef_float);
    LAPSE_IMPORT(sf_writef_int);
};

/// The error is held because libsndfile's encoders also overlook some failed writes.
template <typename Action>
sf_count_t Sndfile::guarded(void* self, Action action) noexcept {
    auto& sndfile = *static_cast<Sndfile*>(self);
    return sndfile.fileError_.guard(sf_count_t{0}, [&] { return action(sndfile); });
}

Sndfile::Sndfile(File& file, int mode, SF_INFO& info, FileView view)
    : file_(file), view_(std::move(view)), library_(importFor<Library>(file.name())) {
    SF_VIRTUAL_IO io{};
    io.get_filelen = [](void* self) {
        return guarded(self, [](Sndfile& open) { return open.file_.size() - open.view_.origin; });
    };
    io.tell = [](void* self) {
        return guarded(self, [](Sndfile& open) { return open.file_.position() - open.view_.origin; });
    };
    io.seek = [](sf_count_t offset, int whence, void* self) {
        return guarded(self, [&](Sndfile& open) { return open.seekInView(offset, whence); });
    };
    io.read = [](void* bytes, sf_count_t count, void* self) {
        const std::span span(static_cast<char*>(bytes), static_cast<std::size_t>(count));
        return guarded(self, [&](Sndfile& open) { return open.readInView(span); });
    };
    io.write = [](const void* bytes, sf_count_t count, void* self) {
        return guarded(self, [&](Sndfile& open) {
            open.file_.write({static_cast<const char*>(bytes), static_cast<std::size_t>(count)});
            return count;
        });
    };

    file_.seek(view_.origin);
    static std::mutex globalErrorMutex; // a failed open leaves its reason in a global
    const std::scoped_lock lock(globalErrorMutex);
    handle_ = library_.sf_open_virtual(&io, mode, &info, this);
    if (handle_ == nullptr) {
        openError_ = library_.sf_error(nullptr);
        fileError_.rethrow();
    }
}

Sndfile::~Sndfile() {
    if (handle_ != nullptr)
        library_.sf_close(handle_);
}

std::string Sndfile::describe(int error) const {
    std::string text = library_.sf_error_number(error);
    if (text.ends_with('.'))
        text.pop_back();
    return text;
}

int Sndfile::lastError() const {
    return library_.sf_error(handle_);
}

std::string Sndfile::log() {
    std::array<char, 4096> text{};
    command(SFC_GET_LOG_INFO, text.data(), text.size() - 1);
    return text.data();
}

std::int64_t Sndfile::read(float* interleaved, std::int64_t sampleCount) {
    const std::int64_t count = library_.sf_readf_float(handle_, interleaved, sampleCount);
    fileError_.rethrow();
    return count;
}

bool Sndfile::seek(std::int64_t sample) {
    const std::int64_t reached = library_.sf_seek(handle_, sample, SEEK_SET);
    fileError_.rethrow();
    return reached == sample;
}

void Sndfile::write(const float* interleaved, std::int64_t sampleCount) {
    checkWritten(library_.sf_writef_float(handle_, interleaved, sampleCount) == sampleCount);
}

void Sndfile::write(const std::int32_t* interleaved, std::int64_t sampleCount) {
    checkWritten(library_.sf_writef_int(handle_, interleaved, sampleCount) == sampleCount);
}

void Sndfile::close() {
    const int error = library_.sf_close(std::exchange(handle_, nullptr));
    fileError_.rethrow();
    if (error != SF_ERR_NO_ERROR)
        throw FileError(file_.name(), "cannot finish it: " + describe(error));
}

int Sndfile::command(int code, void* data, std::size_t bytes) {
    return library_.sf_command(handle_, code, data, static_cast<int>(bytes));
}

const char* Sndfile::tag(int type) const {
    return library_.sf_get_string(handle_, type);
}

void Sndfile::setTag(int type, const std::string& text) {
    library_.sf_set_string(handle_, type, text.c_str());
}

Speakers Sndfile::speakers(int channels) {
    Speakers speakers(channels);
    if (command(SFC_GET_CHANNEL_MAP_INFO, speakers.data(), channels * sizeof(int)) != SF_TRUE)
        return {};
    for (int& speaker : speakers) {
        const auto found = std::ranges::find(speakerCodes, speaker);
        if (found == speakerCodes.end())
            return {};
        speaker = static_cast<int>(found - speakerCodes.begin());
    }
    return std::popcount(maskOf(speakers)) == channels ? speakers : Speakers{};
}

bool Sndfile::setSpeakers(const Speakers& speakers) {
    std::vector<int> codes;
    for (const int speaker : speakers)
        codes.push_back(speaker < std::ssize(speakerCodes) ? speakerCodes[speaker] : SF_CHANNEL_MAP_INVALID);
    return command(SFC_SET_CHANNEL_MAP_INFO, codes.data(), codes.size() * sizeof(int)) == SF_TRUE;
}

sf_count_t Sndfile::seekInView(sf_count_t offset, int whence) {
    // A damaged header may point anywhere. That is for libsndfile to report, not a disk error.
    constexpr sf_count_t farthestPastEnd = sf_count_t{1} << 32;
    const sf_count_t base = whence == SEEK_CUR   ? file_.position()
                            : whence == SEEK_END ? file_.size()
                                                 : view_.origin;
    if (offset < view_.origin - base || offset > file_.size() + farthestPastEnd - base)
        return -1;
    file_.seek(base + offset);
    return base + offset - view_.origin;
}

sf_count_t Sndfile::readInView(std::span<char> bytes) {
    const std::int64_t patchAt = view_.patchOffset - file_.position();
    const auto count = static_cast<sf_count_t>(file_.read(bytes));
    for (std::int64_t at = std::max<std::int64_t>(patchAt, 0);
         at < std::min(patchAt + std::ssize(view_.patch), count); ++at)
        bytes[at] = view_.patch[at - patchAt];
    return count;
}

void Sndfile::checkWritten(bool isWhole) {
    fileError_.rethrow();
    if (!isWhole)
        throw FileError(file_.name(), "cannot write it: " + describe(lastError()));
}

} // namespace lapse::formats
