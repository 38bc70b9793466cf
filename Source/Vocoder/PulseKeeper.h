#pragma once

#include "Transform/SplitFft.h"
#include "Vocoder/PhaseTracker.h"

namespace lapse::vocoder {

/// A voice is a train of pulses only while its harmonics stay in step. Peaks that each go their own way drift
/// apart, which sounds distant and chorused. Angles that are a plain delay, frequency times t, keep the
/// shape. So in a periodic frame this finds the delay that fits the angles best, and draws them toward it.
class PulseKeeper {
public:
    PulseKeeper(int frameSize, double sampleRateHz);

    /// Goes at most `strength` of the way. Leaves the bins where `held` is 1: steady partials do not drift,
    /// and a chord's must keep their tuning.
    void align(PhaseTracker& frame, std::span<const Floats> held, float strength);

private:
    struct Fit {
        float delaySamples = 0, pull = 0;
    };

    /// An octave above the band that is fitted, a voice is mostly breath.
    [[nodiscard]] int pulledBins() const { return std::min(frameSize_ + 1, 2 * bandBins_); }

    [[nodiscard]] bool sharesSoundWithLast(const PhaseTracker& frame, int channel) const;
    Fit fit(const PeakTrack& peaks, const Floats& held);
    float findPeriod(const PeakTrack& peaks);
    float harmonicity(const PeakTrack& peaks, float periodLag);
    float findDelay(const PeakTrack& peaks, int periodLag);
    void pull(PeakTrack& peaks, const Floats& held, Fit fit);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int frameSize_, bandBins_;
    int shortestLag_, longestLag_; ///< lags and periods count samples of the band, oversampled twice
    float lagsPerSecond_ = 0;
    transform::SplitFft fft_;
    transform::Spectrum band_;
    Floats windowGains_, correlation_, steps_;
};

} // namespace lapse::vocoder
