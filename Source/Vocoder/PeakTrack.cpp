#include "Vocoder/PeakTrack.h"

#include <cmath>

namespace lapse::vocoder {

PeakTrack::PeakTrack(int frameSize, int bins, double sampleRateHz, const FrameTraits& traits)
    : frameSize_(frameSize), bins_(bins), paddedBins_(transform::roundUpToLanes(bins)),
      sampleRateHz_(sampleRateHz), raisedPowerRatio_(traits.raisedPowerRatio), power_(paddedBins_),
      crossReal_(paddedBins_), crossImag_(paddedBins_), peakOfBin_(bins), scratch_(bins) {
    for (Floats* array :
         {&magnitudes_, &magnitudesBefore_, &detuningBins_, &angles_, &advanced_, &powerBeforeOnset_})
        array->resize(paddedBins_);
}

void PeakTrack::reset() {
    std::ranges::fill(magnitudes_, 0.0F);
    power_.clear();
}

void PeakTrack::clearSums() {
    for (MarginedFloats* sum : {&power_, &crossReal_, &crossImag_})
        sum->clear();
}

void PeakTrack::add(const transform::Spectrum& frame, const transform::Spectrum& before,
                    const float* weights) {
    kernels_->addPowerAndCross(binsOf(frame), binsOf(before), weights, power_.data(), crossReal_.data(),
                               crossImag_.data(), paddedBins_);
}

void PeakTrack::findPeaks(int hopSamples) {
    kernels_->measureDetuning(crossReal_.data(), crossImag_.data(), hopSamples, 2 * frameSize_,
                              detuningBins_.data(), paddedBins_);
    magnitudes_.swap(magnitudesBefore_);
    float* power = power_.data();
    kernels_->squareRoots(power, magnitudes_.data(), paddedBins_);
    power[-1] = power[bins_] = -1;
    kernels_->findPeaks(power, peakOfBin_.data(), scratch_.data(), bins_);
    power[-1] = power[bins_] = 0;
}

void PeakTrack::notePowerBeforeOnset() {
    const float* before = power_.data();
    for (int bin = 0; bin < bins_; ++bin)
        powerBeforeOnset_[bin] = std::max(before[bin], std::max(before[bin - 1], before[bin + 1]));
}

void PeakTrack::advance(const FramePlan& plan, int shiftSamples, Onsets onsets) {
    kernels_->advanceAngles(angles_.data(), detuningBins_.data(), shiftSamples, 2 * frameSize_,
                            advanced_.data(), paddedBins_);
    if (onsets.ahead)
        alignRaisedPeaks();
    if (onsets.behind)
        holdClickPeaks();
    if (plan.seam)
        approach(*plan.seam);
    else if (plan.neutral)
        relaxAngles(plan.synthesisHalfSamples / 2);
    kernels_->lookUp(advanced_.data(), peakOfBin_.data(), angles_.data(), bins_);
    if (onsets.ahead || onsets.behind)
        releaseSkirts();
    // Bin by bin, what is left of the shift is an exact delay.
    for (int bin = 0; plan.seam && plan.seam->share == 1 && bin < bins_; ++bin)
        angles_[bin] = wrapped(bin * plan.seam->shiftSamples / (2 * frameSize_));
}

void PeakTrack::approach(const SeamApproach& seam) {
    for (int bin = 0; bin < bins_; ++bin) {
        const double wanted = (bin + double{detuningBins_[bin]}) * seam.shiftSamples / (2 * frameSize_);
        advanced_[bin] = wrapped(advanced_[bin] + seam.share * wrapped(wanted - advanced_[bin]));
    }
}

void PeakTrack::restart() {
    std::ranges::fill(angles_, 0.0F);
    std::ranges::fill(powerBeforeOnset_, 0.0F);
}

bool PeakTrack::atRest() const {
    return std::all_of(angles_.begin(), angles_.begin() + bins_, [](float angle) { return angle == 0; });
}

// With one angle for all of its bins the attack stays sharp. Held notes keep theirs and pass through.
void PeakTrack::alignRaisedPeaks() {
    const float* power = power_.data();
    const float raisedPowerRatio = raisedPowerRatio_;
    for (int bin = 0; bin < bins_; ++bin)
        advanced_[bin] = power[bin] > raisedPowerRatio * powerBeforeOnset_[bin] ? 0 : advanced_[bin];
}

// A click that has passed leaves a level spectrum, whose peaks are mere ripple. Turned apart, they would
// spread it over the frame as an echo.
void PeakTrack::holdClickPeaks() {
    const float* __restrict power = power_.data();
    const float* __restrict angles = angles_.data();
    float* __restrict advanced = advanced_.data();
    for (int bin = 0, bins = bins_; bin < bins; ++bin) {
        const auto lesser = [](float a, float b) { return a < b ? a : b; };
        const auto sides = [&](int away) { return lesser(power[bin - away], power[bin + away]); };
        const float least = lesser(lesser(sides(1), sides(2)), lesser(sides(3), sides(4)));
        const float held = angles[bin], moved = advanced[bin];
        advanced[bin] = 2 * least > power[bin] ? held : moved;
    }
}

// A note that is cut off has skirts over the whole band. Turning them with it would make a spike of the edge.
void PeakTrack::releaseSkirts() {
    constexpr float lobeBins = 2, freeBins = 8;
    for (int bin = 0; bin < bins_; ++bin) {
        const auto distance = static_cast<float>(std::abs(bin - peakOfBin_[bin]));
        angles_[bin] *= ramp(distance, freeBins, lobeBins);
    }
}

// Back at neutral the output must come to equal the input, or it would comb against the dry signal.
// Each partial is detuned by 10 cents, or by 0.7 Hz in the bass, until its angle is zero.
void PeakTrack::relaxAngles(int hopSamples) {
    const float turnsPerBin = 0.006F * static_cast<float>(hopSamples) / static_cast<float>(2 * frameSize_);
    const auto leastTurns = static_cast<float>(0.7 * hopSamples / sampleRateHz_);
    for (int bin = 0; bin < bins_; ++bin) {
        const float turns = std::clamp(turnsPerBin * static_cast<float>(bin), leastTurns, 0.05F + leastTurns);
        advanced_[bin] -= std::clamp(advanced_[bin], -turns, turns);
    }
}

} // namespace lapse::vocoder
