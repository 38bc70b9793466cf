#include "Vocoder/Diffuser.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::vocoder {
namespace {

// Scattering sets in below the first speed and is complete at the second.
constexpr float scatterFromSpeed = 0.45F, fullScatterSpeed = 0.15F;

// Noise has a flatness of about pi/4; a voice at 100 Hz has less than 0.6.
constexpr float tonalFlatness = 0.6F, noisyFlatness = 0.72F;

float ramp(float value, float zeroAt, float oneAt) {
    return std::clamp((value - zeroAt) / (oneAt - zeroAt), 0.0F, 1.0F);
}

} // namespace

void Diffuser::prepare(int frameSize, const FrameTraits& traits) {
    windowPower_ = traits.windowPower;
    flatness_.prepare(frameSize / binsPerCell);
    for (Floats* array : {&angles_, &gains_, &cosines_, &sines_})
        array->assign(transform::roundUpToLanes(frameSize + 1), 0);
}

void Diffuser::reset() {
    randomState_ = 1;
}

void Diffuser::scatter(const PhaseTracker& frame, std::span<float> settled, const FramePlan& plan,
                       Spectra& turned) {
    const float amount =
        ramp(static_cast<float>(plan.speed / plan.pitchRatio), scatterFromSpeed, fullScatterSpeed);
    // An attack that the grain has left behind would be spread over it again.
    const std::int64_t sinceOnset = plan.onsets.previous ? plan.tapeSample - *plan.onsets.previous : 0;
    const bool attackBehind = sinceOnset >= plan.synthesisHalfSamples && sinceOnset < frame.frameSize();
    if (amount == 0 || plan.nearOnset || plan.jumped || attackBehind)
        return;

    // Frames of random phase add in power, not in amplitude, and lose the shape of their Hann window.
    const auto half = static_cast<float>(plan.synthesisHalfSamples);
    const float meanWindow = 1 - std::pow(half / static_cast<float>(2 * frame.frameSize()), 2.0F);
    const float keptShare =
        0.75F * windowPower_ * static_cast<float>(plan.hopSamples) / (half * meanWindow * meanWindow);
    const auto flatness = flatness_.measure(frame);
    std::ranges::fill(gains_, 1.0F);
    for (int cell = 0; cell < std::ssize(flatness); ++cell) {
        const float spreadTurns = amount * ramp(flatness[cell], tonalFlatness, noisyFlatness);
        const float halfSpread = std::numbers::pi_v<float> * spreadTurns;
        const float coherence = spreadTurns > 0 ? std::sin(halfSpread) / halfSpread : 1;
        const float gain = 1 / std::sqrt(std::lerp(keptShare, 1.0F, coherence * coherence));
        for (int bin = cell * binsPerCell; bin < (cell + 1) * binsPerCell; ++bin) {
            const bool alone = settled[bin] == 1;
            angles_[bin] = alone ? 0 : spreadTurns * nextRandomTurns();
            gains_[bin] = alone ? 1 : gain;
            settled[bin] = alone ? 1 : 1 - coherence * coherence;
        }
    }

    const auto count = static_cast<int>(angles_.size());
    kernels_->makeRotors(angles_.data(), cosines_.data(), sines_.data(), count);
    for (int bin = 0; bin < count; ++bin) {
        cosines_[bin] *= gains_[bin];
        sines_[bin] *= gains_[bin];
    }
    for (transform::Spectrum& spectrum : turned)
        kernels_->rotate(spectrum.real.data(), spectrum.imag.data(), cosines_.data(), sines_.data(),
                         spectrum.real.data(), spectrum.imag.data(), count);
}

// Marsaglia's xorshift32: the same sequence on every platform, so renders repeat.
float Diffuser::nextRandomTurns() {
    randomState_ ^= randomState_ << 13U;
    randomState_ ^= randomState_ >> 17U;
    randomState_ ^= randomState_ << 5U;
    return static_cast<float>(static_cast<std::int32_t>(randomState_)) * 0x1p-32F;
}

} // namespace lapse::vocoder
