#pragma once

#include "Transform/SplitFft.h"
#include "Vocoder/Voice/PhaseRotator.h"

namespace lapse::vocoder {

/// Plays the steady partials of the low band from a window of twice the length, which can tell them apart
/// where the main one cannot. There is no crossover. The long frame is turned, cut down to the main window,
/// and replaces the main frame peak by peak. The window that is not used takes over the other's angles, so a
/// partial can change sides without a step in phase.
class LongBand {
public:
    explicit LongBand(const Layout& layout);

    [[nodiscard]] PhaseRotator& rotator() { return rotator_; }

    /// `mainTurned` holds the main frame as `main` has turned it.
    void mergeInto(const Analysis& analysis, PhaseRotator& main, Spectra& mainTurned);

private:
    const transform::TransformKernels* kernels_ = &transform::kernelsFor<transform::TransformKernels>();
    int bins_, steadyBins_;
    PhaseRotator rotator_;
    Spectra turned_;
    transform::SplitFft toTime_, toMain_;
    transform::Spectrum cut_;
    std::array<Floats, dftWindowNames.size()> tapers_; ///< the main window over the long one, decimated
};

} // namespace lapse::vocoder
