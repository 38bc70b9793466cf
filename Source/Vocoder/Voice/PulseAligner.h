#pragma once

#include "Vocoder/Analysis/PulseBand.h"
#include "Vocoder/Voice/PhaseRotator.h"

namespace lapse::vocoder {

/// A voice is a train of pulses only while its harmonics stay in step. Peaks that each go their own way drift
/// apart, which sounds distant and chorused. Angles that are a plain delay, frequency times t, keep the
/// shape. So in a frame of pulses this finds the delay that fits the angles best, and draws them toward it.
class PulseAligner {
public:
    explicit PulseAligner(const Layout& layout)
        : frameSize_(layout.frameSize), band_(layout), steps_(band_.voicedBins) {}

    /// Goes at most `pull` of the way, and leaves the steady bins.
    void align(const Analysis& analysis, float pull, PhaseRotator& rotator);

private:
    float findDelaySamples(const Peaks& peaks, std::span<const float> angles, int periodLag);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int frameSize_;
    PulseBand band_;
    Floats steps_;
};

} // namespace lapse::vocoder
