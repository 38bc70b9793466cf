#pragma once

#include "Players/Controls.h"

namespace lapse::players {

/// Musical time at one sample of the input.
struct ClockReading {
    Transport transport;
    double jumpSample = 0; ///< where the transport last started or jumped

    /// Cycles so far. It never runs back: a jump that breaks the cycle skips on to a later one.
    double cycles = 0;
    double cycleSamples = 1;
    double breakSample = 0; ///< where a cycle was last broken

    /// `cycles` is worked out afresh from these, since a running sum would round as the blocks happen to
    /// fall.
    double anchorCycles = 0;
    double samplesSinceAnchor = 0;

    [[nodiscard]] ClockReading after(double samples, double sampleRateHz) const;
};

/// Follows the host through starts, loops, jumps and tempo changes, and runs on when it stops.
class HostClock {
public:
    void reset(double sampleRateHz);

    /// Called at the start of every block.
    [[nodiscard]] ClockReading read(std::int64_t inputSample, const Transport& host,
                                    const Controls& controls);

private:
    double sampleRateHz_ = 0;
    std::int64_t lastSample_ = -1;
    ClockReading last_;
};

} // namespace lapse::players
