#include "Engine/Offline/SeamMender.h"

#include "Engine/Offline/Continuation.h"

#include <lapse/Settings.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::engine {
namespace {

constexpr double seamFadeSeconds = 0.005;
static_assert(seamFadeSeconds * limits::maxSampleRateHz <= fittedSamples);

// Of the loop, which leaves enough before the fade to predict from.
constexpr int leastFadesPerLoop = 16;

} // namespace

SeamMender::SeamMender(std::int64_t startSample, std::int64_t endSample, int channels, double sampleRateHz)
    : startSample_(startSample), endSample_(endSample), channels_(channels),
      fadeSamples_(static_cast<int>(std::min<std::int64_t>(std::llround(seamFadeSeconds * sampleRateHz),
                                                           (endSample - startSample) / leastFadesPerLoop))),
      keptSamples_(
          static_cast<int>(std::min<std::int64_t>(fittedSamples, endSample - startSample - fadeSamples_))) {}

void SeamMender::mend(std::span<float> interleaved) {
    for (auto values = interleaved.begin(); values != interleaved.end(); values += channels_, ++sample_) {
        if (sample_ >= startSample_ && sample_ - startSample_ < keptSamples_)
            guide_.insert(guide_.end(), values, values + channels_);
        const std::int64_t pastEnd = sample_ - endSample_;
        if (pastEnd < -fadeSamples_ || pastEnd >= fadeSamples_)
            continue;
        if (pastEnd == -fadeSamples_)
            prependContinuation(guide_, channels_, fadeSamples_);
        const auto share = static_cast<float>(
            (1 + std::cos(std::numbers::pi * static_cast<double>(pastEnd) / fadeSamples_)) / 2);
        for (int channel = 0; channel < channels_; ++channel)
            values[channel] =
                std::lerp(values[channel], guide_[(fadeSamples_ + pastEnd) * channels_ + channel], share);
    }
}

} // namespace lapse::engine
