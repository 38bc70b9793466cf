#pragma once

#include "Formats/System/File.h"

namespace lapse::formats {

struct OggPage {
    std::int64_t offset = 0;
    std::string header; ///< with the table of segment sizes

    [[nodiscard]] std::string_view segmentSizes() const;
    [[nodiscard]] std::int64_t bodyOffset() const { return offset + std::ssize(header); }
    [[nodiscard]] std::int64_t endOffset() const;
};

[[nodiscard]] std::optional<OggPage> oggPageAt(File& file, std::int64_t offset);

/// To follow a change to the page's body.
void renewChecksum(File& file, const OggPage& page);

/// libsndfile stops without a word at a cut, and at the end of the first of several joined streams.
enum class OggEnding : std::uint8_t { whole, cutShort, anotherStream };
[[nodiscard]] OggEnding oggEnding(File& file);

} // namespace lapse::formats
