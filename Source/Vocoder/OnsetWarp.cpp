#include "Vocoder/OnsetWarp.h"
#include "Vocoder/Knob.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

// Time is made up at half, or one and a half times, the plain speed.
#define makeUpSamplesPerSample KNOB(makeup, 2)

// Two holds may fill this much of the gap between onsets, on the tape and in the output alike.
constexpr double largestHeldShare = 0.8;

} // namespace

double warpReachSamples(double ratio, double holdSamples) {
    const double plainHold = holdSamples / ratio;
    return std::max(plainHold + makeUpSamplesPerSample * std::abs(holdSamples - plainHold),
                    2 * std::max(holdSamples, plainHold) / largestHeldShare);
}

WarpedPlace warpAroundOnsets(double sample, double ratio, double holdSamples, const OnsetPair& onsets) {
    constexpr double far = 1e18;
    const double sincePrevious = onsets.previous ? sample - static_cast<double>(*onsets.previous) : far;
    const double untilNext = onsets.next ? static_cast<double>(*onsets.next) - sample : far;
    const double gap = sincePrevious + untilNext;

    const double hold = std::min(holdSamples, largestHeldShare / 2 * gap * std::min(1.0, ratio));
    const double plainHold = hold / ratio;
    if (untilNext <= plainHold)
        return {sample - untilNext * (ratio - 1), true, onsets.next};
    if (sincePrevious <= plainHold)
        return {sample + sincePrevious * (ratio - 1), true, std::nullopt};

    const double lead = hold - plainHold;
    const double makeUp = std::min(makeUpSamplesPerSample * std::abs(lead), gap / 2 - plainHold);
    const auto leadAt = [&](double distance) {
        return distance - plainHold < makeUp ? lead * (1 - (distance - plainHold) / makeUp) : 0;
    };
    return {sample + leadAt(sincePrevious) - leadAt(untilNext), false, std::nullopt};
}

} // namespace lapse::vocoder
