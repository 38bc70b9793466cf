#include "Vocoder/PhaseTracker.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

std::int64_t nearestMultiple(std::int64_t value, int step) {
    return step * std::llround(static_cast<double>(value) / step);
}

} // namespace

void PhaseTracker::prepare(Resolution resolution, int frameSize, int bins, int channels, double sampleRateHz,
                           const FrameTraits& traits) {
    resolution_ = resolution;
    frameSize_ = frameSize;
    bins_ = bins;
    paddedBins_ = transform::roundUpToLanes(bins);
    sampleRateHz_ = sampleRateHz;
    gridSamples_ =
        frameSize / (resolution == Resolution::main ? offsetsPerFrame : traits.longOffsetsPerFrame);
    raisedPowerRatio_ = traits.raisedPowerRatio;
    spectra_.assign(channels, transform::Spectrum(bins));
    spectraBefore_ = spectra_;
    for (Floats* array : {&magnitudes_, &magnitudesBefore_, &detuningBins_, &angles_, &advanced_, &cosines_,
                          &sines_, &powerBeforeOnset_})
        array->assign(paddedBins_, 0);
    crossReal_.assign(paddedBins_ + 2 * margin, 0);
    crossImag_ = power_ = crossReal_;
    peakOfBin_.assign(bins, 0);
    scratch_ = peakOfBin_;
}

void PhaseTracker::track(const FramePlan& plan, int shiftSamples, SpectrumSource& source, DftWindow window) {
    const std::int64_t centre = nearestMultiple(plan.tapeSample, gridSamples_);
    const std::optional<std::int64_t> next = plan.onsets.next;
    const bool onsetInView = next && *next - plan.tapeSample < frameSize_;
    if (onsetInView && next != notedOnset_)
        notePowerBefore(*next);

    // A head that has not moved keeps its frame and its frequencies, which is all that freeze needs.
    if (plan.jumped || centre != centreSample_) {
        if (plan.jumped || std::abs(centre - centreSample_) > frameSize_ || window != window_)
            read(centre - frameSize_ / 4, source);
        hopSamples_ = static_cast<int>(centre - centreSample_);
        read(centre, source);
        window_ = window;
        analyse();
    }

    if (plan.jumped) {
        std::ranges::fill(angles_, 0.0F);
        std::ranges::fill(powerBeforeOnset_, 0.0F);
        return;
    }
    kernels_->advanceAngles(angles_.data(), detuningBins_.data(), shiftSamples, 2 * frameSize_,
                            advanced_.data(), paddedBins_);
    if (onsetInView)
        alignRaisedPeaks();
    const bool onsetBehind = plan.onsets.previous && plan.tapeSample - *plan.onsets.previous < frameSize_;
    if (onsetBehind)
        alignClickPeaks();
    if (plan.neutral)
        relaxAngles(plan.synthesisHalfSamples / 2);
    kernels_->lookUp(advanced_.data(), peakOfBin_.data(), angles_.data(), bins_);
    if (onsetInView || onsetBehind)
        releaseSkirts();
}

void PhaseTracker::turn(Spectra& turned) {
    kernels_->makeRotors(angles_.data(), cosines_.data(), sines_.data(), paddedBins_);
    for (std::size_t channel = 0; channel < spectra_.size(); ++channel)
        kernels_->rotate(spectra_[channel].real.data(), spectra_[channel].imag.data(), cosines_.data(),
                         sines_.data(), turned[channel].real.data(), turned[channel].imag.data(),
                         paddedBins_);
}

void PhaseTracker::reset() {
    notedOnset_.reset();
    std::ranges::fill(magnitudes_, 0.0F);
    std::ranges::fill(power_, 0.0F);
}

bool PhaseTracker::atRest() const {
    return std::all_of(angles_.begin(), angles_.begin() + bins_, [](float angle) { return angle == 0; });
}

void PhaseTracker::read(std::int64_t centreSample, SpectrumSource& source) {
    spectra_.swap(spectraBefore_);
    for (int channel = 0; channel < std::ssize(spectra_); ++channel) {
        transform::Spectrum& spectrum = spectra_[channel];
        source.convert(resolution_, channel, centreSample, spectrum);
        std::fill(spectrum.real.begin() + bins_, spectrum.real.end(), 0.0F);
        std::fill(spectrum.imag.begin() + bins_, spectrum.imag.end(), 0.0F);
    }
    centreSample_ = centreSample;
}

void PhaseTracker::analyse() {
    for (Floats* sum : {&power_, &crossReal_, &crossImag_})
        std::ranges::fill(*sum, 0.0F);
    float* power = power_.data() + margin;
    float* crossReal = crossReal_.data() + margin;
    float* crossImag = crossImag_.data() + margin;
    for (std::size_t channel = 0; channel < spectra_.size(); ++channel)
        kernels_->addPowerAndCross(spectra_[channel].real.data(), spectra_[channel].imag.data(),
                                   spectraBefore_[channel].real.data(), spectraBefore_[channel].imag.data(),
                                   power, crossReal, crossImag, paddedBins_);
    kernels_->measureDetuning(crossReal, crossImag, hopSamples_, 2 * frameSize_, detuningBins_.data(),
                              paddedBins_);
    magnitudes_.swap(magnitudesBefore_);
    kernels_->squareRoots(power, magnitudes_.data(), paddedBins_);
    power[-1] = power[bins_] = -1;
    kernels_->findPeaks(power, peakOfBin_.data(), scratch_.data(), bins_);
    power[-1] = power[bins_] = 0;
}

void PhaseTracker::notePowerBefore(std::int64_t onset) {
    notedOnset_ = onset;
    const float* before = power().data();
    for (int bin = 0; bin < bins_; ++bin)
        powerBeforeOnset_[bin] = std::max({before[bin - 1], before[bin], before[bin + 1]});
}

// With one angle for all of its bins the attack stays sharp. Held notes keep theirs and pass through.
void PhaseTracker::alignRaisedPeaks() {
    const float raisedPowerRatio = raisedPowerRatio_;
    for (int bin = 0; bin < bins_; ++bin)
        advanced_[bin] =
            power_[margin + bin] > raisedPowerRatio * powerBeforeOnset_[bin] ? 0 : advanced_[bin];
}

// A click that has passed leaves a level spectrum, whose peaks are mere ripple. Turned apart, they would
// spread it over the frame as an echo.
void PhaseTracker::alignClickPeaks() {
    const float* power = power_.data() + margin;
    for (int bin = 0; bin < bins_; ++bin) {
        float least = power[bin];
        for (int away = 1; away <= 4; ++away)
            least = std::min(least, std::min(power[bin - away], power[bin + away]));
        advanced_[bin] = least > power[bin] / 2 ? angles_[bin] : advanced_[bin];
    }
}

// A note that is cut off has skirts over the whole band. Turning them with it would make a spike of the edge.
void PhaseTracker::releaseSkirts() {
    constexpr float lobeBins = 2, freeBins = 8;
    for (int bin = 0; bin < bins_; ++bin) {
        const auto distance = static_cast<float>(std::abs(bin - peakOfBin_[bin]));
        angles_[bin] *= std::clamp((freeBins - distance) / (freeBins - lobeBins), 0.0F, 1.0F);
    }
}

// Back at neutral the output must come to equal the input, or it would comb against the dry signal.
// Each partial is detuned by 10 cents, or by 0.7 Hz in the bass, until its angle is zero.
void PhaseTracker::relaxAngles(int hopSamples) {
    const float turnsPerBin = 0.006F * static_cast<float>(hopSamples) / static_cast<float>(2 * frameSize_);
    const auto leastTurns = static_cast<float>(0.7 * hopSamples / sampleRateHz_);
    for (int bin = 0; bin < bins_; ++bin) {
        const float turns = std::clamp(turnsPerBin * static_cast<float>(bin), leastTurns, 0.05F + leastTurns);
        advanced_[bin] -= std::clamp(advanced_[bin], -turns, turns);
    }
}

} // namespace lapse::vocoder
