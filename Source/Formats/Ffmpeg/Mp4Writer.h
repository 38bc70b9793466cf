#pragma once

#include "Formats/Audio/Container.h"

namespace lapse::formats {

/// Has ffmpeg write AAC, or Apple Lossless if `info` has a depth, into `file`, which must have a path.
[[nodiscard]] std::unique_ptr<AudioWriter> makeMp4Writer(Container container, File& file, AudioInfo info);

} // namespace lapse::formats
