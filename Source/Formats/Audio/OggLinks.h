#pragma once

#include "Formats/System/File.h"

#include <vector>

namespace lapse::formats {

/// The codecs' libraries stop without a word at a cut. They also stop at a joined stream that has another
/// codec, or the serial number of one before it.
struct OggLinks {
    std::vector<std::int64_t> laterStarts; ///< in bytes, of the streams after the first
    bool isCutShort = false;
};

[[nodiscard]] OggLinks findOggLinks(File& file);

} // namespace lapse::formats
