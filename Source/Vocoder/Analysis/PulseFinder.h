#pragma once

#include "Vocoder/Analysis/Analysis.h"
#include "Vocoder/Analysis/PulseBand.h"

namespace lapse::vocoder {

/// Finds the frames that hold one low, moving voice, and its period. Steady partials do not count: they do
/// not drift out of step, and a chord's must keep their tuning.
class PulseFinder {
public:
    explicit PulseFinder(const Layout& layout);

    /// Fills each channel's `pulses` from the peaks and `steady`.
    void find(Analysis& analysis);

private:
    [[nodiscard]] bool sharesSoundWithChannelBefore(const SpectralFrame& frame, int channel) const;
    Pulses pulsesOf(const Peaks& peaks, const Floats& steady);
    float kurtosis(const transform::Spectrum& spectrum);
    float findPeriod(const Peaks& peaks);
    float harmonicity(const Peaks& peaks, float periodLag);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    PulseBand band_;
    float lagsPerSecond_;
    int longestLag_, shortestLag_;
    Floats windowGains_, correlation_, scratch_;
};

} // namespace lapse::vocoder
