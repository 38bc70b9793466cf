#include "Vocoder/Analysis/ChannelLinks.h"

#include <array>
#include <cmath>
#include <numeric>

namespace lapse::vocoder {
namespace {

constexpr double memorySeconds = 0.2, longMemorySeconds = 2;

// Two channels are related once this share of their power is plainly common to both.
constexpr float plainCoherence = 0.7F, unrelatedShare = 0.05F, relatedShare = 0.15F;

// The sides of a mix share a little of nearly everything, and that little is much of its image. Between
// unrelated channels, a drum that sweeps past a note may seem to be a third coherent with it.
constexpr float leastRelatedCoherence = 0.012F, leastUnrelatedCoherence = 0.5F;

// Noise has no tuning to lose, so it is always linked.
constexpr float leastNoiseFlatness = 0.8F;

// Beyond 7.1 each channel is compared with its nearest ones and the first, which in Ambisonics hears
// everything.
constexpr int mostFullyCompared = 8, comparedNeighbours = 2;

} // namespace

ChannelLinks::ChannelLinks(int channels, int paddedBins, float strictness)
    : paddedBins_(paddedBins), strictness_(strictness),
      powers_(channels > 1 ? channels : 0, MarginedFloats(paddedBins)),
      flatness_(powers_.size(), Flatness(paddedBins)), coherence_(paddedBins) {
    for (int second = 1; second < channels; ++second)
        for (int first = 0; first < second; ++first)
            if (channels <= mostFullyCompared || first == 0 || second - first <= comparedNeighbours)
                pairs_.push_back({{first, second, Floats(paddedBins)},
                                  MarginedFloats(paddedBins),
                                  MarginedFloats(paddedBins)});
}

void ChannelLinks::reset() {
    for (MarginedFloats& power : powers_)
        power.clear();
    for (Pair& pair : pairs_) {
        pair.crossReal.clear();
        pair.crossImag.clear();
        pair.sharedPower = pair.wholePower = 0;
    }
}

void ChannelLinks::update(const Spectra& spectra, double seconds) {
    const auto memory = static_cast<float>(std::exp(-seconds / memorySeconds));
    for (std::size_t channel = 0; channel < powers_.size(); ++channel) {
        kernels_->smoothPower(binsOf(spectra[channel]), memory, powers_[channel].data(), paddedBins_);
        flatness_[channel].measure(powers_[channel].data(), 0);
    }
    for (Pair& pair : pairs_) {
        kernels_->smoothCross(binsOf(spectra[pair.link.first]), binsOf(spectra[pair.link.second]), memory,
                              pair.crossReal.data(), pair.crossImag.data(), paddedBins_);
        link(pair, static_cast<float>(std::exp(-seconds / longMemorySeconds)));
    }
}

void ChannelLinks::link(Pair& pair, float longMemory) {
    const float* firstPower = powers_[pair.link.first].data();
    const float* secondPower = powers_[pair.link.second].data();
    kernels_->measureCoherence({pair.crossReal.data(), pair.crossImag.data()}, firstPower, secondPower,
                               coherence_.data(), paddedBins_);
    std::array<float, binsPerBand> shared{}, whole{};
    for (int first = 0; first < paddedBins_; first += binsPerBand) {
        for (int lane = 0; lane < binsPerBand; ++lane) {
            const float power = firstPower[first + lane] + secondPower[first + lane];
            whole[lane] += power;
            shared[lane] += coherence_[first + lane] > plainCoherence ? power : 0;
        }
    }
    pair.sharedPower = longMemory * pair.sharedPower + std::reduce(shared.begin(), shared.end());
    pair.wholePower = longMemory * pair.wholePower + std::reduce(whole.begin(), whole.end());
    const float related = ramp(pair.sharedPower / (pair.wholePower + 1e-30F), unrelatedShare, relatedShare);
    const float least = strictness_ * std::lerp(leastUnrelatedCoherence, leastRelatedCoherence, related);

    for (int band = 0; band < paddedBins_ / binsPerBand; ++band) {
        const bool noise = std::min(flatness_[pair.link.first].ofBand(band),
                                    flatness_[pair.link.second].ofBand(band)) > leastNoiseFlatness;
        const float leastHere = noise && least < 1 ? -1 : least;
        const float* __restrict coherence = coherence_.data();
        float* __restrict leaders = pair.link.leaders.data();
        for (int bin = band * binsPerBand; bin < (band + 1) * binsPerBand; ++bin) {
            const float leader = secondPower[bin] > firstPower[bin] ? -1 : 1;
            leaders[bin] = coherence[bin] > leastHere ? leader : 0;
        }
    }
}

} // namespace lapse::vocoder
