#pragma once

#include "Conversion/FirKernels.h"
#include "Conversion/Taps.h"

namespace lapse::conversion {

/// The taps that are kept, as the steps that the kernel takes.
class FirDesign {
public:
    FirDesign() = default;
    FirDesign(FirDesign&&) = default; // a copy would point at the original's steps

    /// Up to `mostTaps` in all, `assign` then allocates nothing.
    void reserve(int mostTaps) { steps_.reserve(mostTaps); }

    void assign(const Taps& taps, const TapCounts& counts);

    [[nodiscard]] const FirFilters& filters() const { return filters_; }

    /// Enough scratch for any design whose filters have no more than `mostTaps` each.
    [[nodiscard]] static int scratchFloats(int mostTaps);

private:
    void addSteps(const Taps& taps, int filter, int count);
    void addSymmetricSteps(const Taps& taps, int filter, int count);

    std::vector<FirStep> steps_; ///< filter after filter
    FirFilters filters_;
};

} // namespace lapse::conversion
