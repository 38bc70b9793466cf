#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/System/File.h"

namespace lapse::formats {

// FFmpeg reads what our first choices do not, or not correctly. It need not be installed.

[[nodiscard]] bool ffmpegIsInstalled();

/// libavformat's name for the container, as in "mov" or "mp3". Empty if it knows none, or is not installed.
[[nodiscard]] std::string ffmpegContainerOf(File& file);

/// Throws a FileError if FFmpeg cannot read the file either. If it is missing, that says what to install.
[[nodiscard]] std::unique_ptr<AudioReader> openWithFfmpeg(File& file);

} // namespace lapse::formats
