#pragma once

#include "Formats/Metadata/Tags.h"

#include <cstdint>

namespace lapse::formats {

// ID3 holds the tags of MP3, and those of WAV and AIFF that their own chunks have no place for.
// libsndfile reads it from MP3 alone, and writes it without Unicode.

inline constexpr std::size_t id3HeaderBytes = 10, id3v1Bytes = 128;

/// The whole size of the ID3v2 tag that starts with `header`. Zero if none does.
[[nodiscard]] std::int64_t id3Bytes(std::string_view header);

/// The text frames of an ID3v2 tag, as far as it goes, or the fields of an ID3v1 tag.
[[nodiscard]] Tags readId3(std::string_view tag);

/// An ID3v2.4 tag, or nothing for no tags.
[[nodiscard]] std::string makeId3(const Tags& tags);

} // namespace lapse::formats
