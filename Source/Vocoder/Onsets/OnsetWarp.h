#pragma once

#include "Vocoder/Onsets/OnsetDetector.h"

namespace lapse::vocoder {

struct WarpedPlace {
    double sample = 0;
    bool nearOnset = false; ///< the map runs at ratio 1 here
};

/// Bends the time map so that attacks pass unstretched. `sample` is where the plain map, of
/// stretch `ratio`, would read. The bent map runs at ratio 1 for `holdSamples` on each side of an
/// onset, meets the plain map at the onset itself, and makes up the time in between.
[[nodiscard]] WarpedPlace warpAroundOnsets(double sample, double ratio, double holdSamples,
                                           const OnsetPair& onsets);

} // namespace lapse::vocoder
