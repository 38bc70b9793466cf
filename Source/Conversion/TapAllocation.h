#pragma once

#include "Conversion/Taps.h"

namespace lapse::conversion {

/// Shares m_tot among the filters so that the least error is expected on white noise. The paper's rule,
/// to count the largest taps (V-B), can miss that: a filter keeps its first taps, not its largest.
class TapAllocator {
public:
    /// Up to `mostTaps`, `split` allocates nothing.
    explicit TapAllocator(int mostTaps);

    /// More taps than the filters have count as all of them.
    [[nodiscard]] TapCounts split(const Taps& taps, int totalTaps);

private:
    /// For each filter, the error that is left with 0, 1 ... taps.
    std::array<std::vector<double>, filterCount> errors_;
};

} // namespace lapse::conversion
