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

} // namespace

void Formants::prepare(int frameSize, double sampleRateHz, const FrameTraits& traits) {
    mix_.emplace(frameSize, frameSize + 1, sampleRateHz, traits);
    binHz_ = static_cast<float>(sampleRateHz / (2 * frameSize));
    peakBins_.resize(frameSize + 2);
    peaks_.reserve(frameSize + 1);
    envelope_.prepare(frameSize + 1);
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
        peakGains_[peakBins_[peak]] = std::exp(std::min(change, mostBoost));
    }

    float before = 0, after = 0;
    for (int bin = 0; bin < frame.bins(); ++bin) {
        before += power[bin] * gains[bin] * gains[bin];
        gains[bin] *= peakGains_[peakOf[bin]];
        after += power[bin] * gains[bin] * gains[bin];
    }
    // A lone partial has no envelope to speak of, and must not fade.
    const float restore = after > 0 ? std::min(std::sqrt(before / after), 100.0F) : 1;
    for (float& gain : gains)
        gain *= restore;
}

} // namespace lapse::vocoder
