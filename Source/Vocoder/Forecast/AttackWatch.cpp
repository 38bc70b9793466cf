#include "Vocoder/Forecast/AttackWatch.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::vocoder {
namespace {

constexpr double comparedSeconds = 0.027, bassHz = 1500, middleHz = 6000;
constexpr float quietestAmplitude = 1e-4F; // -80 dBFS

// Out of silence, the converter's own error shows a frame or two before the attack that causes it.
constexpr float overtakingRise = 100;

int binOf(double hz, int frameSize, double sampleRateHz) {
    return std::min(frameSize, static_cast<int>(std::lround(2 * frameSize * hz / sampleRateHz)));
}

} // namespace

AttackWatch::AttackWatch(int shortFrameSize, double sampleRateHz)
    : shortFrameSize_(shortFrameSize), endBins_{binOf(bassHz, shortFrameSize, sampleRateHz),
                                                binOf(middleHz, shortFrameSize, sampleRateHz),
                                                shortFrameSize},
      quietestPower_(std::pow(quietestAmplitude * static_cast<float>(shortFrameSize), 2.0F)),
      history_(static_cast<std::size_t>(comparedSeconds * sampleRateHz / shortFrameSize) + 1) {}

void AttackWatch::reset() {
    powers_ = {};
    judgedFrames_ = 0;
    latest_.reset();
}

void AttackWatch::add(const transform::Spectrum& spectrum) {
    int bin = 0;
    for (std::size_t band = 0; band < powers_.size(); ++band)
        for (; bin < endBins_[band]; ++bin)
            powers_[band] +=
                spectrum.real[bin] * spectrum.real[bin] + spectrum.imag[bin] * spectrum.imag[bin];
}

void AttackWatch::finish(std::int64_t frame) {
    const std::int64_t kept = std::ssize(history_), centreSample = (frame + 1) * shortFrameSize_;
    const bool soonAfter = latest_ && centreSample - latest_->firstSample <= kept * shortFrameSize_ * 3 / 4;
    const float threshold = soonAfter ? std::max(riseThreshold_, overtakingRise) : riseThreshold_;
    for (std::size_t band = 0; judgedFrames_ >= kept && band < powers_.size(); ++band) {
        // The frame before overlaps this one, and may hold the attack's start.
        float loudest = quietestPower_;
        for (std::int64_t age = soonAfter ? 1 : 2; age <= kept; ++age)
            loudest = std::max(loudest, history_[(judgedFrames_ - age) % kept][band]);
        if (powers_[band] > threshold * loudest)
            latest_ = {soonAfter ? latest_->firstSample : centreSample, centreSample};
    }
    history_[judgedFrames_++ % kept] = std::exchange(powers_, {});
}

} // namespace lapse::vocoder
