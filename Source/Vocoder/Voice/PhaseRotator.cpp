#include "Vocoder/Voice/PhaseRotator.h"

#include <cmath>

namespace lapse::vocoder {

namespace {

constexpr double sameOnsetSeconds = 0.006;

} // namespace

PhaseRotator::PhaseRotator(int frameSize, int bins, const Layout& layout)
    : frameSize_(frameSize), bins_(bins), paddedBins_(transform::roundUpToLanes(bins)),
      sampleRateHz_(layout.sampleRateHz), tuning_(layout.tuning), advanced_(paddedBins_),
      cosines_(paddedBins_), sines_(paddedBins_), angles_(layout.channels, advanced_),
      powersBeforeOnset_(angles_) {}

void PhaseRotator::advance(const SpectralFrame& frame, const FramePlan& plan, int shiftSamples) {
    const bool onsetAhead = plan.onsetAheadWithin(frameSize_),
               onsetBehind = plan.onsetBehindWithin(frameSize_);
    // An onset's place may be corrected while it is in view.
    const auto isNoted = [this](std::optional<std::int64_t> onset) {
        return onset && notedOnset_ &&
               static_cast<double>(std::abs(*onset - *notedOnset_)) < sameOnsetSeconds * sampleRateHz_;
    };
    const bool justPassed = plan.nearOnset && shiftSamples != 0 && isNoted(plan.onsets.previous);
    const bool newOnset = onsetAhead && !plan.onsetsClose && !isNoted(plan.onsets.next);
    if (newOnset)
        notedOnset_ = plan.onsets.next;

    for (std::size_t channel = 0; channel < angles_.size(); ++channel) {
        const Peaks& peaks = frame.peaks[channel];
        Floats& angles = angles_[channel];
        if (plan.jumped) {
            std::ranges::fill(angles, 0.0F);
            std::ranges::fill(powersBeforeOnset_[channel], 0.0F);
            continue;
        }
        if (newOnset)
            notePowerBeforeOnset(peaks, powersBeforeOnset_[channel]);

        kernels_->advanceAngles(angles.data(), peaks.detuningBins.data(), shiftSamples, 2 * frameSize_,
                                advanced_.data(), paddedBins_);
        if (tuning_.sideBinWeight > 0 && shiftSamples != 0)
            kernels_->poolAngles(peaks.magnitudes.data(), peaks.magnitudesBefore.data(),
                                 tuning_.sideBinWeight, cosines_.data(), sines_.data(), advanced_.data(),
                                 paddedBins_);
        if (onsetBehind)
            holdRipplePeaks(peaks, angles);
        if (onsetAhead || justPassed)
            alignAttackPeaks(peaks, powersBeforeOnset_[channel]);
        if (plan.seam)
            approach(peaks, *plan.seam);
        else if (plan.neutral())
            relaxAngles(plan.halfSamples / 2);
        kernels_->lookUp(advanced_.data(), peaks.peakOfBin.data(), angles.data(), bins_);
        if (onsetAhead || onsetBehind)
            releaseSkirts(peaks, angles);
        // Bin by bin, what is left of the shift is an exact delay.
        for (int bin = 0; plan.atSeam() && bin < bins_; ++bin)
            angles[bin] = wrapped(bin * plan.seam->shiftSamples / (2 * frameSize_));
    }
}

void PhaseRotator::turn(const SpectralFrame& frame, Spectra& turned) {
    for (const Link& link : frame.links)
        kernels_->followLeaders(link.leaders.data(), angles_[link.first].data(), angles_[link.second].data(),
                                paddedBins_);
    for (std::size_t channel = 0; channel < angles_.size(); ++channel) {
        const transform::Spectrum& spectrum = frame.spectra[channel];
        kernels_->makeRotors(angles_[channel].data(), cosines_.data(), sines_.data(), paddedBins_);
        kernels_->rotate(spectrum.real.data(), spectrum.imag.data(), cosines_.data(), sines_.data(),
                         turned[channel].real.data(), turned[channel].imag.data(), paddedBins_);
    }
}

bool PhaseRotator::atRest() const {
    return std::ranges::all_of(angles_, [this](const Floats& angles) {
        return std::all_of(angles.begin(), angles.begin() + bins_, [](float angle) { return angle == 0; });
    });
}

// From the frame before the one that brings the onset into view.
void PhaseRotator::notePowerBeforeOnset(const Peaks& peaks, Floats& powerBefore) const {
    const Floats& before = peaks.magnitudesBefore;
    for (int bin = 0; bin < bins_; ++bin) {
        const float most =
            std::max({before[std::max(bin - 1, 0)], before[bin], before[std::min(bin + 1, bins_ - 1)]});
        powerBefore[bin] = most * most;
    }
}

// With one angle for all of its bins the attack stays sharp. Held notes keep theirs and pass through.
void PhaseRotator::alignAttackPeaks(const Peaks& peaks, const Floats& powerBefore) {
    const float* __restrict power = peaks.power.data();
    const float* __restrict before = powerBefore.data();
    float* __restrict advanced = advanced_.data();
    const float ratio = tuning_.attackPowerRatio;
    for (int bin = 0, bins = bins_; bin < bins; ++bin)
        advanced[bin] = power[bin] > ratio * before[bin] ? 0 : advanced[bin];
}

// A click that has passed leaves a level spectrum, whose peaks are mere ripple. Turned apart, they would
// spread it over the frame as an echo.
void PhaseRotator::holdRipplePeaks(const Peaks& peaks, const Floats& angles) {
    const float* __restrict power = peaks.power.data();
    const float* __restrict last = angles.data();
    float* __restrict advanced = advanced_.data();
    const float ratio = tuning_.ripplePowerRatio;
    for (int bin = 0, bins = bins_; bin < bins; ++bin) {
        const auto lesser = [](float a, float b) { return a < b ? a : b; };
        const auto sides = [&](int away) { return lesser(power[bin - away], power[bin + away]); };
        const float least = lesser(lesser(sides(1), sides(2)), lesser(sides(3), sides(4)));
        const float held = last[bin], moved = advanced[bin];
        advanced[bin] = ratio * least > power[bin] ? held : moved;
    }
}

void PhaseRotator::approach(const Peaks& peaks, const SeamApproach& seam) {
    for (int bin = 0; bin < bins_; ++bin) {
        const double wanted = (bin + double{peaks.detuningBins[bin]}) * seam.shiftSamples / (2 * frameSize_);
        advanced_[bin] = wrapped(advanced_[bin] + seam.share * wrapped(wanted - advanced_[bin]));
    }
}

// Back at neutral the output must come to equal the input, or it would comb against the dry signal.
// Each partial is detuned by 10 cents, or by 0.7 Hz in the bass, until its angle is zero.
void PhaseRotator::relaxAngles(int hopSamples) {
    const float turnsPerBin = 0.006F * static_cast<float>(hopSamples) / static_cast<float>(2 * frameSize_);
    const auto leastTurns = static_cast<float>(0.7 * hopSamples / sampleRateHz_);
    for (int bin = 0; bin < bins_; ++bin) {
        const float turns = std::clamp(turnsPerBin * static_cast<float>(bin), leastTurns, 0.05F + leastTurns);
        advanced_[bin] -= std::clamp(advanced_[bin], -turns, turns);
    }
}

// A note that is cut off has skirts over the whole band. Turning them with it would make a spike of the edge.
void PhaseRotator::releaseSkirts(const Peaks& peaks, Floats& angles) const {
    constexpr float lobeBins = 2;
    const float slope = 1 / (tuning_.skirtBins - lobeBins);
    const int* __restrict peakOfBin = peaks.peakOfBin.data();
    float* __restrict values = angles.data();
    for (int bin = 0, bins = bins_; bin < bins; ++bin) {
        const auto distance = static_cast<float>(std::abs(bin - peakOfBin[bin]));
        values[bin] *= std::clamp(1 - (distance - lobeBins) * slope, 0.0F, 1.0F);
    }
}

} // namespace lapse::vocoder
