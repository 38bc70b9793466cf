#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Formats/System/File.h"

namespace lapse::formats {

// The tags, pictures and chapters of FLAC and of Ogg's codecs.

enum class XiphFormat : std::uint8_t { flac, oggFlac, vorbis, opus };

/// FLAC's tag for speakers other than the usual ones.
inline constexpr const char* speakerMaskTag = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";

/// These chapters have only a start, so the last one ends at `lengthSeconds`.
[[nodiscard]] Metadata readXiphComments(File& file, XiphFormat format, double lengthSeconds);

/// Puts them in a finished file, which moves its audio.
void writeXiphComments(File& file, XiphFormat format, const Metadata& metadata);

} // namespace lapse::formats
