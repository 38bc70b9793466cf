#pragma once

#include "Vocoder/Analysis/Analysis.h"
#include "Vocoder/ErbBands.h"

namespace lapse::vocoder {

/// Tells steady partials from everything else by their flux: the squared change of the magnitudes over their
/// power, divided by the square of the hop in units of M. In the low band it is that of the long window,
/// since partials that beat within a main bin are steady there.
class FluxMeter {
public:
    explicit FluxMeter(const Layout& layout);

    /// The main bins that the long window can supply.
    [[nodiscard]] static int steadyBins(const Layout& layout);

    /// Fills `steady` and `unsteadiness` from the peaks. With `afresh`, earlier frames do not count.
    void measure(Analysis& analysis, bool afresh);

private:
    void measureLongBand(const Peaks& peaks, float hopScale, float newShare, Floats& fluxes) const;
    void weighBands(const Peaks& peaks, float hopScale, const Floats& longFluxes,
                    std::span<float> unsteadiness);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    Tuning tuning_;
    int steadyBins_;
    ErbBands bands_;
    std::vector<Floats> longFluxes_;  ///< for each channel and cell, smoothed over time
    std::vector<float> steadyFluxes_; ///< the bound for each cell
    Floats changes_;
    std::vector<float> bandPowers_;
};

} // namespace lapse::vocoder
