#pragma once

#include "Vocoder/PhaseTracker.h"

namespace lapse::vocoder {

/// Flatness is measured in cells of this many bins.
inline constexpr int binsPerCell = 4;

/// (mean |Z|)^2 / mean |Z|^2 around each cell of a spectrum: 1 for a click, about pi/4 for noise,
/// and less the more the power gathers in resolved partials.
class Flatness {
public:
    void prepare(int cells);

    std::span<const float> measure(const PhaseTracker& frame);

private:
    std::vector<float> magnitudeSums_, powerSums_, flatness_;
};

} // namespace lapse::vocoder
