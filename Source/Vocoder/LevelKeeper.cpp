#include "Vocoder/LevelKeeper.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::vocoder {

namespace {

constexpr float memoryPerFrame = 0.6F, memoryPerGrain = 0.9F;
constexpr float leastKeptShare = 0.27F;

// (mid - side) / (mid + side), in power.
constexpr float tiedImbalance = 0.2F, untiedImbalance = 0.4F;

} // namespace

// Fitted to white noise at ratios from 0.1 to 10. Compression overlaps more of the tape than stretching
// does, and a short synthesis window keeps only the middle of a frame, where a mismatch tells least.
LevelKeeper::LossModel LevelKeeper::lossModelFor(const FramePlan& plan, int shiftSamples,
                                                 int frameSize) const {
    // The measured middle is wider than a grain, and a long shift adds some cancelling to what it shows.
    if (shortGrains_)
        return {1.5F + 6.5F * static_cast<float>(std::abs(shiftSamples)) / static_cast<float>(frameSize), 0};
    const float shortening = static_cast<float>(frameSize) / static_cast<float>(plan.synthesisHalfSamples);
    const float harmless = std::min(0.3F, 0.055F * (shortening - 1));
    return shiftSamples > 0 ? LossModel{0.58F, harmless} : LossModel{1.3F, harmless + 0.04F};
}

void LevelKeeper::prepare(int bins, int channels, bool shortGrains) {
    shortGrains_ = shortGrains;
    lastAngles_.resize(transform::roundUpToLanes(bins));
    framePowers_.resize(lastAngles_.size() / binsPerBand);
    frameMismatches_ = framePowers_;
    parts_.assign(channels, {framePowers_, framePowers_, framePowers_});
}

void LevelKeeper::reset() {
    measuring_ = false;
}

void LevelKeeper::restore(const PhaseTracker& frame, std::span<const float> exempt, const FramePlan& plan,
                          int shiftSamples, Spectra& turned) {
    // At ratio 1 nothing cancels. Rounding to whole samples leaves a shift of one.
    const bool wasMeasuring = std::exchange(measuring_, std::abs(shiftSamples) > 1 && !plan.nearOnset);
    const bool stereo = parts_.size() == 2;
    const auto count = static_cast<int>(lastAngles_.size());
    if (measuring_) {
        const LossModel loss = lossModelFor(plan, shiftSamples, frame.frameSize());
        const float memory = shortGrains_ ? memoryPerGrain : memoryPerFrame;
        for (std::size_t index = 0; index < parts_.size(); ++index) {
            const std::size_t first = stereo ? 0 : index, second = stereo ? 1 : index;
            const float secondSign = stereo && index == 1 ? -1.0F : 1.0F;
            if (shortGrains_)
                measureMiddles(frame.spectra(), turned, first, second, secondSign, exempt);
            else
                kernels_->measureMismatch({.first = binsOf(frame.spectra()[first]),
                                           .second = binsOf(frame.spectra()[second]),
                                           .firstBefore = binsOf(frame.spectraBefore()[first]),
                                           .secondBefore = binsOf(frame.spectraBefore()[second]),
                                           .secondSign = secondSign,
                                           .angles = frame.angles().data(),
                                           .anglesBefore = lastAngles_.data(),
                                           .exempt = exempt.data(),
                                           .hopSamples = frame.hopSamples(),
                                           .shiftSamples = shiftSamples,
                                           .windowSamples = 2 * frame.frameSize()},
                                          framePowers_.data(), frameMismatches_.data(), count);
            updateGains(parts_[index], wasMeasuring ? memory : 0, loss);
        }
        if (stereo) {
            tieUnrelatedChannels();
            kernels_->scaleMidAndSide(parts_[0].gains.data(), parts_[1].gains.data(), turned[0].real.data(),
                                      turned[1].real.data(), count);
            kernels_->scaleMidAndSide(parts_[0].gains.data(), parts_[1].gains.data(), turned[0].imag.data(),
                                      turned[1].imag.data(), count);
        } else {
            for (std::size_t channel = 0; channel < parts_.size(); ++channel)
                for (Floats* values : {&turned[channel].real, &turned[channel].imag})
                    kernels_->scaleBands(parts_[channel].gains.data(), values->data(), count);
        }
    }
    std::ranges::copy(frame.angles(), lastAngles_.begin());
}

void LevelKeeper::measureMiddles(const Spectra& frame, const Spectra& turned, std::size_t first,
                                 std::size_t second, float secondSign, std::span<const float> exempt) {
    const auto count = static_cast<int>(lastAngles_.size());
    kernels_->measureMiddle(binsOf(frame[first]), binsOf(frame[second]), secondSign, framePowers_.data(),
                            count);
    kernels_->measureMiddle(binsOf(turned[first]), binsOf(turned[second]), secondSign,
                            frameMismatches_.data(), count);
    for (std::size_t band = 0; band < framePowers_.size(); ++band) {
        const float counted = exempt[band * binsPerBand + binsPerBand / 2] == 1 ? 0 : 1;
        frameMismatches_[band] = counted * (framePowers_[band] - frameMismatches_[band]);
    }
}

void LevelKeeper::updateGains(Part& part, float memory, const LossModel& loss) {
    for (std::size_t band = 0; band < framePowers_.size(); ++band) {
        part.powers[band] = memory * part.powers[band] + framePowers_[band];
        part.mismatches[band] = memory * part.mismatches[band] + frameMismatches_[band];
        const float mismatch = part.mismatches[band] / (part.powers[band] + 1e-30F);
        const float keptShare = 1 - loss.perMismatch * (mismatch - loss.harmlessMismatch);
        part.gains[band] = 1 / std::sqrt(std::clamp(keptShare, leastKeptShare, 1.0F));
    }
}

// Unrelated channels have as much mid as side. Two gains would only leak one into the other.
void LevelKeeper::tieUnrelatedChannels() {
    Part& mid = parts_[0];
    Part& side = parts_[1];
    for (std::size_t band = 0; band < framePowers_.size(); ++band) {
        const float midShare = mid.powers[band] / (mid.powers[band] + side.powers[band] + 1e-30F);
        const float apart = std::clamp(
            (std::abs(2 * midShare - 1) - tiedImbalance) / (untiedImbalance - tiedImbalance), 0.0F, 1.0F);
        const float common = side.gains[band] + midShare * (mid.gains[band] - side.gains[band]);
        for (Part& part : parts_)
            part.gains[band] = common + apart * (part.gains[band] - common);
    }
}

} // namespace lapse::vocoder
