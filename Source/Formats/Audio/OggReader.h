#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/System/File.h"

namespace lapse::formats {

/// Reads one stream of Opus with opusfile, always at 48 kHz, or of Vorbis with vorbisfile. Null for any other
/// codec and for a stream that they refuse, as opusfile does channels without a layout.
[[nodiscard]] std::unique_ptr<AudioReader> openOpusOrVorbis(File& file);

} // namespace lapse::formats
