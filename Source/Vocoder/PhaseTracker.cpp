#include "Vocoder/PhaseTracker.h"
#include "Vocoder/Knob.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

// The cross spectrum has a vector of zeros on each side, for the neighbours of the end bins.
constexpr int crossMargin = transform::widestLanes;

std::int64_t nearestMultiple(std::int64_t value, int step) {
    return step * std::llround(static_cast<double>(value) / step);
}

} // namespace

void PhaseTracker::prepare(int resolution, int frameSize, int bins, int channels, double sampleRateHz) {
    resolution_ = resolution;
    frameSize_ = frameSize;
    bins_ = bins;
    paddedBins_ = transform::roundUpToLanes(bins);
    sampleRateHz_ = sampleRateHz;
    spectra_.assign(channels, transform::Spectrum(bins));
    spectraBefore_ = spectra_;
    for (Floats* array : {&power_, &magnitudes_, &detuningBins_, &angles_, &advanced_, &cosines_, &sines_,
                          &powerBeforeOnset_})
        array->assign(paddedBins_, 0);
    crossReal_.assign(paddedBins_ + 2 * crossMargin, 0);
    crossImag_ = crossReal_;
    peakOfBin_.assign(bins, 0);
}

void PhaseTracker::track(const FramePlan& plan, int shiftSamples, SpectrumSource& source, DftWindow window) {
    const std::int64_t centre = nearestMultiple(plan.tapeSample, frameSize_ / offsetsPerFrame);
    if (plan.comingOnset && plan.comingOnset != notedOnset_)
        notePowerBefore(*plan.comingOnset);

    // A head that has not moved keeps its frame and its frequencies, which is all that freeze needs.
    if (plan.jumped || centre != centreSample_) {
        if (plan.jumped || std::abs(centre - centreSample_) > frameSize_ || window != window_)
            read(centre - frameSize_ / 4, source);
        const auto hopSamples = static_cast<int>(centre - centreSample_);
        read(centre, source);
        window_ = window;
        analyse(hopSamples);
    }

    if (plan.jumped) {
        std::ranges::fill(angles_, 0.0F);
        std::ranges::fill(powerBeforeOnset_, 0.0F);
        return;
    }
    kernels_->advanceAngles(angles_.data(), detuningBins_.data(), shiftSamples, 2 * frameSize_,
                            advanced_.data(), paddedBins_);
    if (plan.comingOnset)
        alignRaisedPeaks();
    if (plan.neutral)
        relaxAngles(plan.synthesisHalfSamples / 2);
    for (int bin = 0; bin < bins_; ++bin)
        angles_[bin] = advanced_[peakOfBin_[bin]];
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

void PhaseTracker::analyse(int hopSamples) {
    for (Floats* sum : {&power_, &crossReal_, &crossImag_})
        std::ranges::fill(*sum, 0.0F);
    float* crossReal = crossReal_.data() + crossMargin;
    float* crossImag = crossImag_.data() + crossMargin;
    for (std::size_t channel = 0; channel < spectra_.size(); ++channel)
        kernels_->addPowerAndCross(spectra_[channel].real.data(), spectra_[channel].imag.data(),
                                   spectraBefore_[channel].real.data(), spectraBefore_[channel].imag.data(),
                                   power_.data(), crossReal, crossImag, paddedBins_);
    kernels_->measureDetuning(crossReal, crossImag, hopSamples, 2 * frameSize_, detuningBins_.data(),
                              paddedBins_);
    kernels_->squareRoots(power_.data(), magnitudes_.data(), paddedBins_);
    assignBinsToPeaks();
}

void PhaseTracker::assignBinsToPeaks() {
    // Masks, not branches: on noise the slope changes too often to be predicted.
    const auto choose = [](bool first, int a, int b) { return b ^ ((a ^ b) & -static_cast<int>(first)); };
    const float* power = power_.data();
    int* peakOf = peakOfBin_.data();
    const int bins = bins_;

    int peak = peakOf[0] = 0;
    for (int bin = 1; bin < bins; ++bin)
        peakOf[bin] = peak = choose(power[bin - 1] >= power[bin], peak, bin);
    for (int bin = bins - 2; bin > 0; --bin)
        peakOf[bin] = peak = choose(power[bin + 1] > std::max(power[bin], power[bin - 1]), peak, peakOf[bin]);
    peakOf[0] = power[1] > power[0] ? peak : 0;
}

void PhaseTracker::notePowerBefore(std::int64_t onset) {
    notedOnset_ = onset;
    const int spread = static_cast<int>(KNOB(spread, 1));
    for (int bin = 0; bin < bins_; ++bin)
        powerBeforeOnset_[bin] = *std::max_element(power_.begin() + std::max(0, bin - spread),
                                                   power_.begin() + std::min(bins_, bin + spread + 1));
}

// With one angle for all of its bins the attack stays sharp. Held notes keep theirs and pass through.
void PhaseTracker::alignRaisedPeaks() {
    const float raisedPowerRatio = KNOBF(raise, 4);
    for (int bin = 0; bin < bins_; ++bin)
        advanced_[bin] = power_[bin] > raisedPowerRatio * powerBeforeOnset_[bin] ? 0 : advanced_[bin];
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
