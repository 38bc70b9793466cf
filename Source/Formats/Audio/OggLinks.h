#pragma once

#include "Formats/System/File.h"

#include <vector>

namespace lapse::formats {

/// The codecs' libraries stop without a word at a cut, and at the end of the first of several joined streams.
struct OggLinks {
    std::vector<std::int64_t> laterStarts; ///< in bytes, of the streams after the first
    bool isCutShort = false;
};

[[nodiscard]] OggLinks findOggLinks(File& file);

} // namespace lapse::formats
