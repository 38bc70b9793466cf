#pragma once

#include "Formats/Audio/Container.h"

namespace lapse::formats {

/// Writes Vorbis with libvorbis, or Opus with libopusenc. libsndfile wraps the same encoders, but sets no
/// bitrate for Vorbis, and takes any six channels for 5.1, whose fourth keeps only its bass.
[[nodiscard]] std::unique_ptr<AudioWriter> makeOggWriter(Container container, File& file,
                                                         const AudioInfo& info);

} // namespace lapse::formats
