#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/Audio/WavHeader.h"

namespace lapse::formats {

/// Reads MPEG audio with libmpg123, or returns null for any other file. libsndfile wraps the same decoder,
/// but stops at a length that it guesses from the first frame where the file does not state one.
[[nodiscard]] std::unique_ptr<AudioReader> openMp3(File& file, const std::optional<WavHeader>& wav);

} // namespace lapse::formats
