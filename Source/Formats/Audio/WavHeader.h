#pragma once

#include "Formats/Audio/AudioInfo.h"
#include "Formats/System/File.h"

namespace lapse::formats {

// WAV is read and written here, not by libsndfile, which cannot write it to a pipe, drops cue labels,
// and puts no cues or loops in RF64.

struct WavHeader {
    AudioInfo info;
    bool isCompressed = false; ///< mu-law, ADPCM and the like, whose samples a library decodes
    bool isMpeg = false;
    int storedBytes = 0; ///< for one channel of one sample, unless compressed
    std::int64_t dataOffset = 0;
    std::optional<std::int64_t> statedDataBytes; ///< empty where the writer could not know, as on a pipe
    Warnings warnings;
};

/// Empty if `file` is not RIFF WAVE or RF64, or ends before its audio starts.
[[nodiscard]] std::optional<WavHeader> readWavHeader(File& file);

/// Everything before the samples. It is RF64 if the file would not fit in 4 GB, and says "unknown" where
/// `sampleCount` is empty. With `leaveRoomForRf64`, its size does not depend on `sampleCount`.
[[nodiscard]] std::string makeWavHeader(const AudioInfo& info, std::string_view metadataChunks,
                                        std::optional<std::int64_t> sampleCount, bool leaveRoomForRf64);

} // namespace lapse::formats
