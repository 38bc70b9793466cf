#pragma once

#include "Vocoder/Flatness.h"
#include "Vocoder/PhaseTracker.h"

namespace lapse::vocoder {

/// A long stretch repeats each frame many times, which turns noise into a metallic ring and a frozen
/// click into a buzz. This gives the bins of noise-like bands a new random phase in every frame.
class Diffuser {
public:
    void prepare(int frameSize, const FrameTraits& traits);
    void reset();

    /// Scatters `turned`, by more the longer the stretch, and keeps its power. Bins where `settled` is 1
    /// are left alone; for the others it is raised to the share of their power that was scattered.
    void scatter(const PhaseTracker& frame, std::span<float> settled, const FramePlan& plan, Spectra& turned);

private:
    [[nodiscard]] float nextRandomTurns();

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    Flatness flatness_;
    float windowPower_ = 0;
    std::uint32_t randomState_ = 0;
    Floats angles_, gains_, cosines_, sines_;
};

} // namespace lapse::vocoder
