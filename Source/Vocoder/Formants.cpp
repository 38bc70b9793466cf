#include "Vocoder/Formants.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

// A harmonic may have to rise from far below a formant. But if the peak that it rises to stands alone,
// the same boost would make a whistle of the noise beside it, so a sparse spectrum gets little.
constexpr float largestBoostNepers = 50 * nepersPerDecibel, sparseBoostNepers = 15 * nepersPerDecibel;
constexpr float audibleRangeNepers = 55 * nepersPerDecibel;
constexpr std::ptrdiff_t mostSparsePeaks = 5;

// The surroundings hold the next harmonic of any voice. Lower than a whistle, a lone peak may be a voice's
// first.
constexpr float lowestWhistleHz = 900, surroundingsHz = 800, ownLobeHz = 60;
constexpr float formantRiseNepers = 22 * nepersPerDecibel, whistleRiseNepers = 30 * nepersPerDecibel;

} // namespace

void Formants::prepare(int frameSize, double sampleRateHz, const FrameTraits& traits) {
    mix_.emplace(frameSize, frameSize + 1, sampleRateHz, traits);
    binHz_ = static_cast<float>(sampleRateHz / (2 * frameSize));
    peakBins_.resize(frameSize + 2);
    peaks_.reserve(frameSize + 1);
    envelope_.prepare(frameSize + 1);
    loneness_.resize(frameSize + 1);
    peakShares_.resize(frameSize + 1);
    peakGains_.resize(frameSize + 1);
}

const PeakTrack& Formants::peaksOfAll(const PhaseTracker& frame) {
    if (frame.channels() == 1)
        return frame.peaks(0);
    mix_->clearSums();
    for (int channel = 0; channel < frame.channels(); ++channel)
        mix_->add(frame.spectra()[channel], frame.spectraBefore()[channel], nullptr);
    mix_->findPeaks(frame.hopSamples());
    return *mix_;
}

// A formant is filled by several harmonics. A peak that towers over all its surroundings is a whistle, which
// is no part of the envelope and must not be taken down to it.
void Formants::lowerLonePeaks() {
    const float loudest = std::ranges::max(peaks_, {}, &LevelPoint::levelNepers).levelNepers;
    for (std::size_t index = 0; index < peaks_.size(); ++index) {
        LevelPoint& peak = peaks_[index];
        loneness_[index] = 0;
        if (peak.levelNepers < loudest - audibleRangeNepers / 2 || peak.hz < lowestWhistleHz)
            continue;
        float rival = peak.levelNepers - audibleRangeNepers;
        const float settling = peak.levelNepers - formantRiseNepers;
        for (const std::ptrdiff_t step : {-1, 1}) {
            for (auto near = static_cast<std::ptrdiff_t>(index) + step;
                 near >= 0 && near < std::ssize(peaks_) && rival < settling; near += step) {
                const float apartHz = std::abs(peaks_[near].hz - peak.hz);
                if (apartHz > surroundingsHz)
                    break;
                if (apartHz > ownLobeHz)
                    rival = std::max(rival, peaks_[near].levelNepers);
            }
        }
        loneness_[index] = ramp(peak.levelNepers - rival, formantRiseNepers, whistleRiseNepers);
        peak.levelNepers = std::lerp(peak.levelNepers, rival, loneness_[index]);
    }
}

void Formants::move(const PhaseTracker& frame, double ratio, std::span<float> gains) {
    const PeakTrack& all = peaksOfAll(frame);
    const std::span<const int> peakOf = all.peakOfBin();
    const float* power = all.power().data();
    int peakCount = 0;
    for (int bin = 0; bin < frame.bins(); ++bin) {
        peakBins_[peakCount] = bin;
        peakCount += peakOf[bin] == bin ? 1 : 0;
    }
    peaks_.clear();
    for (const int bin : std::span(peakBins_).first(peakCount)) {
        // Three bins hold nearly the same power wherever the partial lies between them.
        peaks_.push_back(
            {binHz_ * (static_cast<float>(bin) + std::clamp(all.detuningBins()[bin], -0.5F, 0.5F)),
             std::log(power[bin - 1] + power[bin] + power[bin + 1] + 1e-30F) / 2});
    }
    lowerLonePeaks();
    envelope_.fit(peaks_);

    const float floorNepers =
        std::ranges::max(peaks_, {}, &LevelPoint::levelNepers).levelNepers - audibleRangeNepers;
    const auto audiblePeaks =
        std::ranges::count_if(peaks_, [&](const LevelPoint& peak) { return peak.levelNepers > floorNepers; });
    const float mostBoost = audiblePeaks > mostSparsePeaks ? largestBoostNepers : sparseBoostNepers;
    const auto inverseRatio = static_cast<float>(1 / ratio);
    std::size_t hereCursor = 0, thereCursor = 0;
    for (int peak = 0; peak < peakCount; ++peak) {
        const float hz = peaks_[peak].hz;
        const float change =
            envelope_.levelAt(hz * inverseRatio, thereCursor) - envelope_.levelAt(hz, hereCursor);
        peakGains_[peakBins_[peak]] = std::exp((1 - loneness_[peak]) * std::min(change, mostBoost));
    }

    for (int peak = 0; peak < peakCount; ++peak)
        peakShares_[peakBins_[peak]] = 1 - loneness_[peak];
    float before = 0, after = 0;
    for (int bin = 0; bin < frame.bins(); ++bin) {
        const float counted = peakShares_[peakOf[bin]] * power[bin] * gains[bin] * gains[bin];
        before += counted;
        after += counted * peakGains_[peakOf[bin]] * peakGains_[peakOf[bin]];
    }
    // A lone partial has no envelope to speak of, and must not fade.
    const float restore = after > 0 ? std::min(std::sqrt(before / after), 100.0F) : 1;
    for (int bin = 0; bin < frame.bins(); ++bin)
        gains[bin] *= peakGains_[peakOf[bin]] * (1 + (restore - 1) * peakShares_[peakOf[bin]]);
}

} // namespace lapse::vocoder
