// Stands in for FfmpegReader.cpp where FFmpeg's headers are missing.
#include "Formats/Ffmpeg/FfmpegReader.h"

namespace lapse::formats {

bool ffmpegIsInstalled() {
    return false;
}

std::string ffmpegContainerOf(File& /*file*/) {
    return {};
}

std::unique_ptr<AudioReader> openWithFfmpeg(File& file) {
    throw FileError(file.name(),
                    "it is not audio that Lapse reads by itself, and this Lapse was built without "
                    "FFmpeg; convert the file to WAV or FLAC, or build it with FFmpeg's headers (on Debian: "
                    "libavformat-dev)");
}

} // namespace lapse::formats
