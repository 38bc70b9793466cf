#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/Audio/WavHeader.h"

namespace lapse::formats {

[[nodiscard]] bool startsLikeMp3(File& file);

/// Reads MPEG audio with libmpg123, from its first whole frame. libsndfile wraps the same decoder, but
/// stops at a length that it guesses from the first frame where the file does not state one.
[[nodiscard]] std::unique_ptr<AudioReader> openMp3(File& file);
[[nodiscard]] std::unique_ptr<AudioReader> openMp3InWav(File& file, const WavHeader& wav);

/// See `InputFile::openToSeek`.
[[nodiscard]] std::unique_ptr<AudioReader> openMp3ToSeek(File& file);

} // namespace lapse::formats
