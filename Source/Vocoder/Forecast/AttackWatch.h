#pragma once

#include "Transform/Spectrum.h"

#include <array>
#include <cstdint>
#include <optional>

namespace lapse::vocoder {

/// Sees an attack in the very first short frame that holds it. That is a few milliseconds before its exact
/// place is known, and at the lowest latency they would be heard as pre-echo. An attack is a frame with much
/// more power, in the bass, the middle or the treble, than any frame of the 25 ms before it.
class AttackWatch {
public:
    AttackWatch(int shortFrameSize, double sampleRateHz);

    /// Forgets all frames. It then needs 25 ms of them to compare with.
    void reset();
    void setRiseThreshold(float powerRatio) { riseThreshold_ = powerRatio; }

    /// Takes each channel of a frame; then `finish` judges it.
    void add(const transform::Spectrum& spectrum);
    void finish(std::int64_t frame);

    /// The centres of the first and the last frame in which an attack rose.
    struct Attack {
        std::int64_t firstSample = 0, lastSample = 0;
    };

    [[nodiscard]] std::optional<Attack> latest() const { return latest_; }

private:
    using Powers = std::array<float, 3>;

    int shortFrameSize_;
    std::array<int, 3> endBins_;
    float riseThreshold_ = 0, quietestPower_;
    Powers powers_{};
    std::vector<Powers> history_;
    std::int64_t judgedFrames_ = 0;
    std::optional<Attack> latest_;
};

} // namespace lapse::vocoder
