#pragma once

namespace lapse::players {

/// Keeps the output under full scale with no lookahead, and so no latency. The gain falls on the very sample
/// that needs it, along a soft knee, and is held through the cycles of a low note. Audio that stays under
/// -1 dBFS passes bit for bit.
class Limiter {
public:
    explicit Limiter(double sampleRateHz);

    void reset();

    /// Fades the limiting in or out, but for the first call after a reset.
    void setOn(bool on);

    /// Works in place, with one gain for all channels.
    void process(float* const* audio, int channels, int samples);

private:
    void forgetPeaks();
    [[nodiscard]] float gainFor(float peak);

    int holdSamples_;
    float releaseFactor_, fadeStep_; ///< for each sample
    bool on_ = false, started_ = false;
    float share_ = 0; ///< of the limiting that is heard
    float envelope_ = 0;
    float latestPeak_ = 0, earlierPeak_ = 0; ///< of this hold, and of the one before
    int heldSamples_ = 0;
};

} // namespace lapse::players
