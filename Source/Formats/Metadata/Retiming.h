#pragma once

#include "Formats/Metadata/Metadata.h"

#include <functional>

namespace lapse::formats {

/// What a render does to the times and pitches of its input.
struct Retiming {
    int inputRateHz = 0, outputRateHz = 0;

    /// Where the instant before a sample of the input lands. It falls if the audio is reversed.
    std::function<std::int64_t(std::int64_t)> outputSampleFor;

    double speed = 1; ///< over the whole file
    double pitchSemitones = 0;

    [[nodiscard]] double outputSecondsFor(double inputSeconds) const;
};

/// Mirrors every point in time, for audio of this length that is played backwards.
[[nodiscard]] Retiming reversal(std::int64_t samples, int sampleRateHz);

/// Moves every point in time, scales the tempo, transposes the key and the root note, and drops the loudness.
[[nodiscard]] Metadata retime(Metadata metadata, const Retiming& retiming);

} // namespace lapse::formats
