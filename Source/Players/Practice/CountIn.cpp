#include "Players/Practice/CountIn.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::players {

void CountIn::reset(double sampleRateHz) {
    sampleRateHz_ = sampleRateHz;
    starts_ = {};
}

void CountIn::addTo(std::span<float> out, std::int64_t firstSample) const {
    constexpr double level = 0.4, decaySeconds = 0.007, lengthSeconds = 10 * decaySeconds;
    const auto lengthSamples = static_cast<std::int64_t>(lengthSeconds * sampleRateHz_);
    for (int beat = 0; beat < beats; ++beat) {
        const std::optional<std::int64_t> start = starts_[beat];
        if (!start)
            continue;
        const double hz = beat == 0 ? 1500 : 1000;
        const std::int64_t end = std::min(*start + lengthSamples, firstSample + std::ssize(out));
        for (std::int64_t sample = std::max(*start, firstSample); sample < end; ++sample) {
            const double seconds = static_cast<double>(sample - *start) / sampleRateHz_;
            out[sample - firstSample] += static_cast<float>(level * std::exp(-seconds / decaySeconds) *
                                                            std::sin(2 * std::numbers::pi * hz * seconds));
        }
    }
}

} // namespace lapse::players
