#include "Vocoder/Voice/Diffuser.h"

#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace lapse::vocoder {
namespace {

// Scattering is complete at this share of Tuning::diffusedSpeed. In the low band a few notes can pass for
// noise, and the ear follows the envelope of noise closely, so there it waits for a longer stretch.
constexpr float fullScatterShare = 0.72F, lowScatterShare = 0.64F, fullLowScatterShare = 0.3F;
constexpr double lowBandHz = 2000;

// A voice at 100 Hz has a flatness of less than 0.6.
constexpr float tonalFlatness = 0.62F, noisyFlatness = 0.72F, neighbourWeight = 0.6F;

// A band's mean power is taken over this many frames of the tape, and catches up even in a freeze.
constexpr float meanFrames = 3, leastWatchedSpeed = 0.2F, mostFromMean = 8;

// Bins are moved only once their phases are as good as lost.
constexpr float leastMovedSpread = 0.8F, movedBinsPerRatio = 2;

constexpr float hannPower = 0.375F;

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

Diffuser::Diffuser(const Layout& layout)
    : layout_(layout), lowBands_(static_cast<int>(
                           std::ceil(lowBandHz / layout.sampleRateHz * 2 * layout.frameSize / binsPerBand))),
      flatness_(transform::roundUpToLanes(layout.frameSize + 1)), angles_(flatness_.bands() * binsPerBand),
      gains_(angles_.size(), 1.0F), cosines_(angles_), sines_(angles_),
      bands_(layout.channels, std::vector<Band>(layout.frameSize / binsPerBand)) {
    randomTurns_.resize(angles_.size() + flatness_.bands() + tablePlaces);
    std::ranges::generate(randomTurns_, [this] { return static_cast<float>(random_()) * 0x1p-31F - 0.5F; });
}

void Diffuser::reset() {
    random_.seed();
    watching_ = false;
}

void Diffuser::scatter(const Analysis& analysis, const FramePlan& plan, Spectra& turned) {
    const auto speed = static_cast<float>(plan.speed / plan.pitchRatio);
    const bool wasWatching = std::exchange(watching_, speed < layout_.tuning.diffusedSpeed);
    const float hopFrames = static_cast<float>(plan.hopSamples) / static_cast<float>(layout_.frameSize);
    for (int channel = 0; watching_ && channel < layout_.channels; ++channel)
        findNoise(analysis, channel,
                  wasWatching && !plan.jumped ? hopFrames * std::max(speed, leastWatchedSpeed) / meanFrames
                                              : 1);

    // An attack anywhere in the frame would be spread over the grain.
    scattered_ = watching_ && !plan.nearOnset && !plan.jumped && !plan.onsetAheadWithin(layout_.frameSize) &&
                 !plan.onsetBehindWithin(layout_.frameSize);
    if (!scattered_)
        return;

    // Frames of random phase add in power, not in amplitude, and lose the shape of their Hann window.
    const auto half = static_cast<float>(plan.halfSamples);
    const float meanWindow = 1 - std::pow(half / static_cast<float>(2 * layout_.frameSize), 2.0F);
    const float keptShare = 0.75F * hannPower * layout_.heardShare * static_cast<float>(plan.hopSamples) /
                            (half * meanWindow * meanWindow);
    // All channels get the same turns, so what they share stays shared.
    const Recipe recipe{speed, keptShare, &randomTurns_[random_() % tablePlaces]};
    for (int channel = 0; channel < layout_.channels; ++channel)
        scatterChannel(analysis, channel, recipe, turned[channel]);
}

void Diffuser::allowForSpreading(Spectra& spectra) const {
    constexpr int bins = binsPerBand / 2;
    for (int channel = 0; scattered_ && layout_.heardShare < 1 && channel < layout_.channels; ++channel) {
        for (int band = 0; band < std::ssize(bands_[channel]); ++band) {
            const float gain =
                std::sqrt(1 + bands_[channel][band].scatteredShare * (1 / layout_.heardShare - 1));
            for (int bin = band * bins; bin < (band + 1) * bins; ++bin) {
                spectra[channel].real[bin] *= gain;
                spectra[channel].imag[bin] *= gain;
            }
        }
    }
}

// A soft attack has as flat a spectrum as noise has, but stands out from the moments before it.
void Diffuser::findNoise(const Analysis& analysis, int channel, float newShare) {
    flatness_.measure(analysis.main.peaks[channel].power.data(), neighbourWeight);
    const float attackShare = 1 / layout_.tuning.softAttackPowerRatio;
    for (int index = 0; index < std::ssize(bands_[channel]); ++index) {
        Band& band = bands_[channel][index];
        const float power = flatness_.powerAround(index) + 1e-30F;
        band.meanPower = std::clamp(std::lerp(band.meanPower, power, newShare), power / mostFromMean,
                                    power * mostFromMean);
        const float likeness = std::min(power / band.meanPower, band.meanPower / power);
        band.noisiness = ramp(flatness_.ofBand(index), tonalFlatness, noisyFlatness) *
                         ramp(likeness, attackShare, 1.5F * attackShare + 1e-6F);
    }
}

void Diffuser::scatterChannel(const Analysis& analysis, int channel, const Recipe& recipe,
                              transform::Spectrum& turned) {
    const auto count = static_cast<int>(angles_.size());
    const Floats& steady = analysis.channels[channel].steady;
    const float speedShare = recipe.speed / layout_.tuning.diffusedSpeed;
    const float lowAmount = ramp(speedShare, lowScatterShare, fullLowScatterShare),
                amount = ramp(speedShare, 1, fullScatterShare);
    const float reachBins = movedBinsPerRatio / std::max(recipe.speed, 2 * movedBinsPerRatio / binsPerBand);
    for (int band = 0; band < std::ssize(bands_[channel]); ++band) {
        const float spread = (band < lowBands_ ? lowAmount : amount) * bands_[channel][band].noisiness;
        // Within 0.02, this is the square of sinc(spread): the share of the power that stays in phase.
        const float root = 1 - spread * spread, coherent = root * root * root;
        const float gain = 1 / std::sqrt(recipe.keptShare + coherent * (1 - recipe.keptShare));
        bands_[channel][band].scatteredShare = 1 - coherent;
        const int first = band * binsPerBand;
        if (spread > leastMovedSpread && std::reduce(&steady[first], &steady[first] + binsPerBand) == 0)
            rotateBand(turned, first, static_cast<int>(reachBins * 2 * recipe.randomTurns[count + band]));
        const float* __restrict turns = recipe.randomTurns + first;
        float* __restrict angles = &angles_[first];
        float* __restrict gains = &gains_[first];
        const float* __restrict shares = &steady[first];
        for (int bin = 0; bin < binsPerBand; ++bin) {
            const float free = 1 - shares[bin];
            angles[bin] = free * spread * turns[bin];
            gains[bin] = 1 + free * (gain - 1);
        }
    }

    kernels_->makeRotors(angles_.data(), cosines_.data(), sines_.data(), count);
    kernels_->scaleBins(gains_.data(), cosines_.data(), count);
    kernels_->scaleBins(gains_.data(), sines_.data(), count);
    kernels_->rotate(turned.real.data(), turned.imag.data(), cosines_.data(), sines_.data(),
                     turned.real.data(), turned.imag.data(), count);
}

} // namespace lapse::vocoder
