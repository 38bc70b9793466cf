#include "Players/Limiter.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::players {
namespace {

constexpr float threshold = 0.891251F, ceiling = 0.988F; // -1 and -0.1 dBFS

// A peak is held for one or two cycles of 40 Hz, so that the gain does not follow a bass note's waveform.
constexpr double holdSeconds = 0.025, releaseSeconds = 0.08, fadeSeconds = 0.02;

// A wild input must not keep the gain down for long.
constexpr float highestEnvelope = 1000;

} // namespace

Limiter::Limiter(double sampleRateHz)
    : holdSamples_(static_cast<int>(holdSeconds * sampleRateHz)),
      releaseFactor_(static_cast<float>(std::exp(-1 / (releaseSeconds * sampleRateHz)))),
      fadeStep_(static_cast<float>(1 / (fadeSeconds * sampleRateHz))) {}

void Limiter::reset() {
    started_ = false;
    forgetPeaks();
}

void Limiter::forgetPeaks() {
    envelope_ = latestPeak_ = earlierPeak_ = 0;
    heldSamples_ = 0;
}

void Limiter::setOn(bool on) {
    on_ = on;
    if (!std::exchange(started_, true))
        share_ = on ? 1 : 0;
}

float Limiter::gainFor(float peak) {
    if (++heldSamples_ > holdSamples_) {
        heldSamples_ = 0;
        earlierPeak_ = std::exchange(latestPeak_, 0);
    }
    latestPeak_ = std::max(latestPeak_, std::min(peak, highestEnvelope));
    envelope_ = std::max({latestPeak_, earlierPeak_, envelope_ * releaseFactor_});
    if (envelope_ <= threshold)
        return 1;
    constexpr float knee = ceiling - threshold;
    return (threshold + knee * std::tanh((envelope_ - threshold) / knee)) / envelope_;
}

void Limiter::process(float* const* audio, int channels, int samples) {
    for (int index = 0; index < samples && (on_ || share_ > 0); ++index) {
        share_ = std::clamp(share_ + (on_ ? fadeStep_ : -fadeStep_), 0.0F, 1.0F);
        float peak = 0;
        for (int channel = 0; channel < channels; ++channel)
            peak = std::max(peak, std::abs(audio[channel][index]));
        const float gain = gainFor(peak);
        for (int channel = 0; channel < channels && gain < 1; ++channel) {
            float& sample = audio[channel][index];
            const float limited = std::clamp(gain * sample, -ceiling, ceiling);
            sample = share_ < 1 ? sample + share_ * (limited - sample) : limited;
        }
        if (share_ == 0)
            forgetPeaks();
    }
}

} // namespace lapse::players
