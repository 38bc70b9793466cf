#pragma once

#include <cstdint>

namespace lapse::players {

/// What a read head must know of the stretcher that it drives.
struct HeadSetup {
    double sampleRateHz = 0;
    int channels = 0;
    int latencySamples = 0;

    /// A jump is made this early, so that its crossfade is over when the downbeat comes.
    int preRollSamples = 0;

    int windowReachSamples = 0; ///< how far from the head's place a frame hears the tape
};

/// Relates a stretcher's output to the input. The two drift apart while its source is not heard,
/// because it is then not run.
struct OutputClock {
    std::int64_t skippedSamples = 0;

    /// The sample of the input that is heard at `outputSample` at speed 1.
    [[nodiscard]] double presentAt(double outputSample, const HeadSetup& setup) const {
        return outputSample + static_cast<double>(skippedSamples - setup.latencySamples);
    }
};

} // namespace lapse::players
