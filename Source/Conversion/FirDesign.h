#pragma once

#include "Conversion/FirKernels.h"
#include "Conversion/Taps.h"

namespace lapse::conversion {

/// The taps that are kept, as the steps that the kernel takes.
class FirDesign {
public:
    /// Up to `mostTaps` in all, `assign` then allocates nothing.
    void reserve(int mostTaps) { steps_.reserve(mostTaps + std::size_t{filterCount}); }

    void assign(const Taps& taps, const TapCounts& counts);

    /// Fills in the job's form, steps and reach.
    void describe(FirJob& job) const;

    /// Enough scratch for any design whose filters have no more than `mostTaps` each.
    [[nodiscard]] static int scratchFloats(int mostTaps);

private:
    void addSteps(const Taps& taps, int filter, int count);
    void addSymmetricSteps(const Taps& taps, int filter, int count);

    FirForm form_ = FirForm::offGrid;
    std::vector<FirStep> steps_; ///< filter after filter
    TapCounts stepCounts_{};
    int reachBins_ = 0;
};

} // namespace lapse::conversion
