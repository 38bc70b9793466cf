#include "Vocoder/Voice/Formants.h"

#include "Vocoder/Analysis/Nepers.h"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace lapse::vocoder {

void moveFormants(const SpectralEnvelope& envelope, double ratio, std::span<float> gains) {
    // A harmonic may have to rise from a deep valley to a formant.
    constexpr float largestBoostNepers = 60 * nepersPerDecibel;
    const std::span<const float> levels = envelope.levelsNepers;
    assert(ratio > 0 && gains.size() >= levels.size());
    const auto lastBin = static_cast<int>(levels.size()) - 1;
    const auto step = static_cast<float>(1 / ratio);
    // An envelope that is `ratio` times as wide would hold that much more power.
    const float evenPowerNepers = std::log(step) / 2;
    for (int bin = 0; bin <= lastBin; ++bin) {
        const float place = std::min(step * static_cast<float>(bin), static_cast<float>(lastBin));
        const int below = std::min(static_cast<int>(place), lastBin - 1);
        const float wanted =
            levels[below] + (place - static_cast<float>(below)) * (levels[below + 1] - levels[below]);
        gains[bin] *= quickExp(envelope.shares[bin] *
                               std::min(wanted - levels[bin] + evenPowerNepers, largestBoostNepers));
    }
}

} // namespace lapse::vocoder
