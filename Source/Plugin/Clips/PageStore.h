#pragma once

#include "Formats/System/File.h"
#include "Plugin/Clips/ClipRoom.h"

#include <map>
#include <mutex>
#include <vector>

namespace lapse::plugin {

/// `Clip::pageSamples` interleaved samples.
using Page = std::shared_ptr<const std::vector<float>>;

/// Decoded pages, in memory as far as there is room, and else in a file that has no name and so ends with the
/// process. One thread at a time may `put`, while any others read.
class PageStore {
public:
    /// If `expectedPages` would not fit in memory, none is kept there.
    PageStore(ClipRoom room, int channels, std::int64_t expectedPages);

    /// Throws a FileError if the disk is full.
    void put(std::int64_t index, const Page& page);

    [[nodiscard]] bool has(std::int64_t index) const;

    /// Null if there is none. Throws a FileError if the disk fails.
    [[nodiscard]] Page get(std::int64_t index) const;

private:
    struct Slot {
        Page page;
        std::int64_t fileOffset = 0; ///< if there is no page
    };

    [[nodiscard]] std::optional<Slot> find(std::int64_t index) const;
    [[nodiscard]] std::int64_t makeRoomOnDisk();

    ClipRoom room_;
    std::int64_t pageBytes_, pagesInMemory_, fileBytes_ = 0;
    std::optional<formats::File> file_;
    mutable std::mutex mutex_; ///< is not held while the disk works
    std::map<std::int64_t, Slot> slots_;
};

} // namespace lapse::plugin
