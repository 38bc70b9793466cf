#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/System/File.h"

namespace lapse::formats {

// FAAD2 decodes mono and stereo AAC, because it can also give the MDCT frames. FFmpeg gets the rest: FAAD2
// misplaces the speakers of any layout that a stream spells out. In a build without FAAD2, FFmpeg gets all.

/// Where the first frame of a bare stream is. A recording of a broadcast may begin in the middle of one.
[[nodiscard]] std::optional<std::int64_t> findAdtsStart(File& file);

/// `findAdtsStart` must have found one.
[[nodiscard]] std::unique_ptr<AudioReader> openBareAac(File& file);

/// Reads an MP4 file, whatever its codec.
[[nodiscard]] std::unique_ptr<AudioReader> openMp4Audio(File& file);

} // namespace lapse::formats
