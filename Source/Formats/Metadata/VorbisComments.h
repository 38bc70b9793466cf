#pragma once

#include "Formats/Metadata/Tags.h"
#include "Formats/System/File.h"

namespace lapse::formats {

// The tags of FLAC, Ogg Vorbis and Opus. libsndfile passes on only ten names.

/// FLAC's tag for speakers other than the usual ones.
inline constexpr const char* speakerMaskTag = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";

[[nodiscard]] Tags readVorbisComments(File& file);

/// The encoder must have been given one comment of this size, to leave room for `writeVorbisComments`.
[[nodiscard]] std::size_t vorbisCommentBytes(const Tags& tags);

/// Replaces the comments of a finished file in place.
void writeVorbisComments(File& file, const Tags& tags);

} // namespace lapse::formats
