#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/System/File.h"

namespace lapse::formats {

/// Reads FLAC, bare or in Ogg, with libFLAC, or returns null for any other file. libsndfile wraps the same
/// decoder, but takes only bare streams of 8, 16 and 24 bits.
[[nodiscard]] std::unique_ptr<AudioReader> openFlac(File& file);

/// See `InputFile::openToSeek`. Null for anything but bare FLAC.
[[nodiscard]] std::unique_ptr<AudioReader> openFlacToSeek(File& file);

} // namespace lapse::formats
