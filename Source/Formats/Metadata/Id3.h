#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Formats/System/File.h"

namespace lapse::formats {

// ID3 holds the tags, pictures and chapters of MP3 and bare AAC, and those of WAV and AIFF that their own
// chunks have no place for.

/// Where the ID3v2 tags at `offset` end, which is `offset` itself if there is none.
[[nodiscard]] std::int64_t skipId3(File& file, std::int64_t offset);

/// Adds an ID3v2 tag, as far as it goes. Its texts replace those of the same name.
void readId3(std::string_view tag, Metadata& metadata);

/// The ID3v2 tag before a bare stream, and the APE and ID3v1 tags after it.
[[nodiscard]] Metadata readTagsAroundStream(File& file);

/// An ID3v2.4 tag, or nothing if there is nothing to put in one.
[[nodiscard]] std::string makeId3(const Metadata& metadata);

} // namespace lapse::formats
