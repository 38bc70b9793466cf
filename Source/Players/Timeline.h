#pragma once

#include "Players/Gestures.h"
#include "Players/HostClock.h"

#include <vector>

namespace lapse::players {

struct Moment {
    Controls controls;
    ClockReading clock;
    std::uint32_t clipSerial = 0; ///< of the clip that the controls are meant for
};

/// Delays the controls and the host's position along with the audio, so that automation and bar
/// lines land on the input that they came with, whatever the latency.
class Timeline {
public:
    /// One moment is kept for each run of this many samples, wherever the host's blocks fall.
    static constexpr int tickSamples = 64;

    void prepare(double sampleRateHz, int spanSamples);
    void reset();

    /// Adds the moment at the start of the next tick.
    void append(const Moment& moment);

    /// Takes the bend and the keys, from any sample on.
    void follow(std::int64_t inputSample, const Controls& controls) {
        gestures_.follow(inputSample, controls);
    }

    /// Before the first moment and after the last, the nearest one holds and the clock runs on.
    [[nodiscard]] Moment at(double inputSample) const;
    [[nodiscard]] const Controls& controlsAt(double inputSample) const;

    /// Completes a head's cue with every voice's pitch, gain and pan. `speed` is what varispeed follows.
    [[nodiscard]] engine::Cue voiced(engine::Cue cue, double inputSample, double speed) const;

private:
    [[nodiscard]] std::int64_t tickAt(double inputSample) const;
    [[nodiscard]] ClockReading clockAt(double inputSample) const;

    double sampleRateHz_ = 0;
    std::vector<Moment> ring_;
    std::int64_t ticks_ = 0;
    Gestures gestures_;
};

} // namespace lapse::players
