#pragma once

#include "Formats/System/File.h"

namespace lapse::formats {

/// What ffprobe does not tell about an audio track of an MP4 file, or not alike in all of its versions.
struct Mp4Track {
    std::int64_t ticksPerSecond = 1;
    std::int64_t delayTicks = 0;             ///< before the audio starts
    std::optional<std::int64_t> lengthTicks; ///< after that, if an edit list or a gapless tag says
    bool hasSeveralEdits = false, isProtected = false;

    [[nodiscard]] std::int64_t samplesIn(std::int64_t ticks, int sampleRateHz) const;
};

/// `number` counts the audio tracks from 0. `gaplessTag` is the text of iTunSMPB, if there is one.
[[nodiscard]] Mp4Track readMp4Track(File& file, int number, const std::string& gaplessTag);

} // namespace lapse::formats
