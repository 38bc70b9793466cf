#include "Vocoder/LevelKeeper.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::vocoder {

namespace {

constexpr float memoryPerFrame = 0.6F, memoryPerGrain = 0.9F;

// (mid - side) / (mid + side), in power.
constexpr float tiedImbalance = 0.2F, untiedImbalance = 0.4F;

} // namespace

// Fitted to white noise at ratios from 0.1 to 10. Compression overlaps more of the tape than stretching
// does, and a short synthesis window keeps only the middle of a frame, where a mismatch tells least.
LevelKeeper::LossModel LevelKeeper::lossModelFor(const FramePlan& plan, int shiftSamples,
                                                 int frameSize) const {
    // The measured middle is wider than a grain, and a long shift adds some cancelling to what it shows.
    if (shortGrains_)
        return {1.5F + 6.5F * static_cast<float>(std::abs(shiftSamples)) / static_cast<float>(frameSize), 0,
                0.35F};
    const float shortening = static_cast<float>(frameSize) / static_cast<float>(plan.synthesisHalfSamples);
    const float harmless = std::min(0.3F, 0.055F * (shortening - 1));
    return shiftSamples > 0 ? LossModel{0.58F, harmless} : LossModel{1.3F, harmless + 0.04F};
}

void LevelKeeper::prepare(int bins, int channels, bool shortGrains) {
    shortGrains_ = shortGrains;
    paddedBins_ = transform::roundUpToLanes(bins);
    const std::vector<float> bands(paddedBins_ / binsPerBand);
    framePowers_ = frameLosses_ = crossGains_ = bands;
    parts_.assign(channels, {bands, bands, bands, bands, Floats(paddedBins_)});
}

void LevelKeeper::reset() {
    measuring_ = false;
}

void LevelKeeper::restore(const PhaseTracker& frame, std::span<const Floats> exempt, const FramePlan& plan,
                          int shiftSamples, Spectra& turned) {
    // At ratio 1 nothing cancels. Rounding to whole samples leaves a shift of one.
    const bool wasMeasuring = std::exchange(measuring_, std::abs(shiftSamples) > 1 && !plan.nearOnset);
    if (measuring_) {
        const bool stereo = parts_.size() == 2;
        if (stereo)
            findLinkedBands(frame);
        const float memory = shortGrains_ ? memoryPerGrain : memoryPerFrame;
        for (int channel = 0; channel < frame.channels(); ++channel) {
            if (shortGrains_)
                measureMiddles(frame.spectra(), turned, channel, exempt[channel]);
            else
                measureMismatches(frame, channel, exempt[channel], shiftSamples);
            updateGains(parts_[channel], wasMeasuring ? memory : 0,
                        lossModelFor(plan, shiftSamples, frame.frameSize()));
        }
        if (stereo)
            raiseStereo(turned);
        for (int channel = 0; !stereo && channel < frame.channels(); ++channel)
            for (Floats* values : {&turned[channel].real, &turned[channel].imag})
                kernels_->scaleBands(parts_[channel].gains.data(), values->data(), paddedBins_);
    }
    for (int channel = 0; channel < frame.channels(); ++channel)
        std::ranges::copy(frame.peaks(channel).angles(), parts_[channel].lastAngles.begin());
}

void LevelKeeper::findLinkedBands(const PhaseTracker& frame) {
    const std::span pairs = frame.links().pairs();
    const Floats& linked = pairs.front().linked;
    for (std::size_t band = 0; band < crossGains_.size(); ++band) {
        // The last band is all padding but for one bin, so it goes by the bins before it.
        const auto first =
            linked.begin() + std::min(static_cast<int>(band) * binsPerBand, frame.bins() - binsPerBand);
        const bool mostlyLinked = std::count(first, first + binsPerBand, 1.0F) >= binsPerBand * 3 / 4;
        parts_[0].otherGains[band] = mostlyLinked ? 1 : 0;
        parts_[1].otherGains[band] = mostlyLinked ? -1 : 0;
    }
}

void LevelKeeper::measureMismatches(const PhaseTracker& frame, int channel, const Floats& exempt,
                                    int shiftSamples) {
    const int other = otherChannel(channel);
    kernels_->measureMismatch({.first = binsOf(frame.spectra()[channel]),
                               .second = binsOf(frame.spectra()[other]),
                               .firstBefore = binsOf(frame.spectraBefore()[channel]),
                               .secondBefore = binsOf(frame.spectraBefore()[other]),
                               .secondGains = parts_[channel].otherGains.data(),
                               .angles = frame.peaks(channel).angles().data(),
                               .anglesBefore = parts_[channel].lastAngles.data(),
                               .exempt = exempt.data(),
                               .hopSamples = frame.hopSamples(),
                               .shiftSamples = shiftSamples,
                               .windowSamples = 2 * frame.frameSize()},
                              framePowers_.data(), frameLosses_.data(), paddedBins_);
}

void LevelKeeper::measureMiddles(const Spectra& frame, const Spectra& turned, int channel,
                                 const Floats& exempt) {
    const auto measure = [&](const Spectra& spectra, std::vector<float>& powers) {
        kernels_->measureMiddle(binsOf(spectra[channel]), binsOf(spectra[otherChannel(channel)]),
                                parts_[channel].otherGains.data(), powers.data(), paddedBins_);
    };
    measure(frame, framePowers_);
    measure(turned, frameLosses_);
    for (std::size_t band = 0; band < framePowers_.size(); ++band)
        frameLosses_[band] =
            exempt[band * binsPerBand + binsPerBand / 2] == 1 ? 0 : framePowers_[band] - frameLosses_[band];
}

void LevelKeeper::updateGains(Part& part, float memory, const LossModel& loss) {
    for (std::size_t band = 0; band < framePowers_.size(); ++band) {
        part.powers[band] = memory * part.powers[band] + framePowers_[band];
        part.losses[band] = memory * part.losses[band] + frameLosses_[band];
    }
    const std::size_t last = framePowers_.size() - 1;
    for (std::size_t band = 0; band <= last; ++band) {
        // The skirt of a loud partial in the next band seems mismatched, but loses nothing.
        constexpr float skirtShare = 0.003F;
        const float beside = part.powers[band > 0 ? band - 1 : 0] + part.powers[std::min(band + 1, last)];
        const float share = part.losses[band] / (part.powers[band] + skirtShare * beside + 1e-30F);
        const float keptShare = 1 - loss.slope * (share - loss.harmlessShare);
        part.gains[band] = 1 / std::sqrt(std::clamp(keptShare, loss.leastKeptShare, 1.0F));
    }
}

void LevelKeeper::raiseStereo(Spectra& turned) {
    Part& mid = parts_[0];
    Part& side = parts_[1];
    for (std::size_t band = 0; band < crossGains_.size(); ++band) {
        crossGains_[band] = 0;
        if (mid.otherGains[band] == 0)
            continue;
        // A sound far to one side has as much mid as side. Two gains would only leak it into the other.
        const float midShare = mid.powers[band] / (mid.powers[band] + side.powers[band] + 1e-30F);
        const float apart = ramp(std::abs(2 * midShare - 1), tiedImbalance, untiedImbalance);
        const float difference = mid.gains[band] - side.gains[band];
        crossGains_[band] = apart * difference / 2;
        mid.gains[band] = side.gains[band] += std::lerp(midShare, 0.5F, apart) * difference;
    }
    for (const auto values : {&transform::Spectrum::real, &transform::Spectrum::imag})
        kernels_->mixBands(parts_[0].gains.data(), parts_[1].gains.data(), crossGains_.data(),
                           (turned[0].*values).data(), (turned[1].*values).data(), paddedBins_);
}

} // namespace lapse::vocoder
