#include "Vocoder/Onsets/OnsetWarp.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

// So time is made up at 0.43, or 1.57, times the plain speed.
constexpr double makeUpSamplesPerSample = 1.75;

// Two holds may fill this much of the gap between onsets, on the tape and in the output alike.
constexpr double largestHeldShare = 0.8;

} // namespace

WarpedPlace warpAroundOnsets(double sample, double ratio, double holdSamples, const OnsetPair& onsets) {
    constexpr double far = 1e18;
    const double sincePrevious = onsets.previous ? sample - static_cast<double>(*onsets.previous) : far;
    const double untilNext = onsets.next ? static_cast<double>(*onsets.next) - sample : far;
    const double gap = sincePrevious + untilNext;

    const double hold = std::min(holdSamples, largestHeldShare / 2 * gap * std::min(1.0, ratio));
    const double plainHold = hold / ratio;
    if (untilNext <= plainHold)
        return {sample - untilNext * (ratio - 1), true};
    if (sincePrevious <= plainHold)
        return {sample + sincePrevious * (ratio - 1), true};

    const double lead = hold - plainHold;
    const double makeUp = std::min(makeUpSamplesPerSample * std::abs(lead), gap / 2 - plainHold);
    const auto leadAt = [&](double distance) {
        return distance - plainHold < makeUp ? lead * (1 - (distance - plainHold) / makeUp) : 0;
    };
    return {sample + leadAt(sincePrevious) - leadAt(untilNext), false};
}

} // namespace lapse::vocoder
