#include "Vocoder/Diffuser.h"

#include <array>
#include <cmath>
#include <numeric>

namespace lapse::vocoder {
namespace {

// Scattering sets in below the first speed and is complete at the second. In the lowest bands a few notes can
// pass for noise, so there it waits for a longer stretch.
constexpr float scatterFromSpeed = 0.7F, fullScatterSpeed = 0.5F;
constexpr float lowScatterFromSpeed = 0.45F, fullLowScatterSpeed = 0.15F;
constexpr int lowBands = 2;

// A voice at 100 Hz has a flatness of less than 0.6.
constexpr float tonalFlatness = 0.62F, noisyFlatness = 0.72F, neighbourWeight = 0.6F;

// Bins are moved only once their phases are as good as lost.
constexpr float leastMovedSpread = 0.8F, movedBinsPerRatio = 2;

// Each frame takes its turns from one of this many places in a table.
constexpr unsigned tablePlaces = 8192;

void rotateBand(transform::Spectrum& spectrum, int firstBin, int byBins) {
    for (Floats* values : {&spectrum.real, &spectrum.imag}) {
        float* band = values->data() + firstBin;
        std::array<float, 2 * binsPerBand> twice{};
        std::copy_n(band, binsPerBand, std::copy_n(band, binsPerBand, twice.begin()));
        std::copy_n(twice.begin() + (byBins + binsPerBand) % binsPerBand, binsPerBand, band);
    }
}

} // namespace

void Diffuser::prepare(int frameSize, const FrameTraits& traits) {
    const int paddedBins = transform::roundUpToLanes(frameSize + 1);
    windowPower_ = traits.windowPower;
    frameBands_ = frameSize / binsPerBand;
    flatness_ = Flatness(paddedBins);
    for (Floats* array : {&angles_, &gains_, &cosines_, &sines_})
        array->assign(paddedBins, 0);
    std::ranges::fill(gains_, 1.0F);
    reset();
    randomTurns_.resize(paddedBins + flatness_.bands() + tablePlaces);
    std::ranges::generate(randomTurns_, [this] { return static_cast<float>(random_()) * 0x1p-31F - 0.5F; });
}

void Diffuser::reset() {
    random_.seed();
}

void Diffuser::scatter(const PhaseTracker& frame, std::span<Floats> settled, const FramePlan& plan,
                       Spectra& turned) {
    const auto speed = static_cast<float>(plan.speed / plan.pitchRatio);
    // An attack anywhere in the frame would be spread over the grain.
    const Onsets onsets = plan.onsetsWithin(frame.frameSize());
    if (speed >= scatterFromSpeed || plan.nearOnset || plan.jumped || onsets.ahead || onsets.behind)
        return;

    // Frames of random phase add in power, not in amplitude, and lose the shape of their Hann window.
    const auto half = static_cast<float>(plan.synthesisHalfSamples);
    const float meanWindow = 1 - std::pow(half / static_cast<float>(2 * frame.frameSize()), 2.0F);
    const float keptShare =
        0.75F * windowPower_ * static_cast<float>(plan.hopSamples) / (half * meanWindow * meanWindow);
    // All channels get the same turns, so what they share stays shared.
    const Recipe recipe{speed, keptShare, &randomTurns_[random_() % tablePlaces]};
    for (int channel = 0; channel < frame.channels(); ++channel)
        scatterChannel(frame.peaks(channel), recipe, settled[channel], turned[channel]);
}

void Diffuser::scatterChannel(const PeakTrack& peaks, const Recipe& recipe, Floats& settled,
                              transform::Spectrum& turned) {
    const auto count = static_cast<int>(angles_.size());
    flatness_.measure(peaks.power().data(), neighbourWeight);
    const float lowAmount = ramp(recipe.speed, lowScatterFromSpeed, fullLowScatterSpeed);
    const float amount = ramp(recipe.speed, scatterFromSpeed, fullScatterSpeed);
    const float reachBins = movedBinsPerRatio / std::max(recipe.speed, 2 * movedBinsPerRatio / binsPerBand);
    for (int band = 0; band < frameBands_; ++band) {
        const float spread = (band < lowBands ? lowAmount : amount) *
                             ramp(flatness_.ofBand(band), tonalFlatness, noisyFlatness);
        // Within 0.02, this is the square of sinc(spread): the share of the power that stays in phase.
        const float root = 1 - spread * spread, coherent = root * root * root;
        const float gain = 1 / std::sqrt(recipe.keptShare + coherent * (1 - recipe.keptShare));
        const int first = band * binsPerBand;
        if (spread > leastMovedSpread && std::reduce(&settled[first], &settled[first] + binsPerBand) == 0)
            rotateBand(turned, first, static_cast<int>(reachBins * 2 * recipe.randomTurns[count + band]));
        const float* __restrict turns = recipe.randomTurns + first;
        float* __restrict angles = &angles_[first];
        float* __restrict gains = &gains_[first];
        float* __restrict shares = &settled[first];
        for (int bin = 0; bin < binsPerBand; ++bin) {
            const float free = 1 - shares[bin];
            angles[bin] = free * spread * turns[bin];
            gains[bin] = 1 + free * (gain - 1);
            shares[bin] = 1 - free * coherent;
        }
    }

    kernels_->makeRotors(angles_.data(), cosines_.data(), sines_.data(), count);
    kernels_->scaleBins(gains_.data(), cosines_.data(), count);
    kernels_->scaleBins(gains_.data(), sines_.data(), count);
    kernels_->rotate(turned.real.data(), turned.imag.data(), cosines_.data(), sines_.data(),
                     turned.real.data(), turned.imag.data(), count);
}

} // namespace lapse::vocoder
