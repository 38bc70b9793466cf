#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/Ffmpeg/FfmpegInput.h"

namespace lapse::formats {

/// For what our first choices do not read, or not correctly. Throws a FileError if FFmpeg cannot either.
[[nodiscard]] std::unique_ptr<AudioReader> openWithFfmpeg(std::shared_ptr<const FfmpegInput> input);

[[nodiscard]] inline std::unique_ptr<AudioReader> openWithFfmpeg(File& file) {
    return openWithFfmpeg(std::make_shared<FfmpegInput>(file));
}

} // namespace lapse::formats
