#include "Vocoder/OverlapAdd.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace lapse::vocoder {

void OverlapAdd::prepare(int channels, int frameSize, int keptSamples) {
    keptSamples_ = keptSamples;
    weights_.resize(2 * (keptSamples + 3 * frameSize));
    sums_.assign(channels, weights_);
    window_.resize(2 * frameSize);
    windowHalfSamples_ = 0;
}

void OverlapAdd::reset(std::int64_t firstSample) {
    for (auto& sums : sums_)
        std::ranges::fill(sums, 0.0F);
    std::ranges::fill(weights_, 0.0F);
    finishedSample_ = firstSample;
    baseSample_ = firstSample - keptSamples_;
}

void OverlapAdd::beginFrame(std::int64_t frameStartSample, std::span<const float> analysisWindow,
                            std::int64_t centreSample, int halfSamples) {
    shapeWindow(halfSamples);
    const std::int64_t first = std::max({frameStartSample, centreSample - halfSamples, finishedSample_});
    const std::int64_t end =
        std::min(frameStartSample + std::ssize(analysisWindow), centreSample + halfSamples);
    makeRoomUpTo(centreSample + halfSamples);

    count_ = static_cast<int>(end - first);
    firstInFrame_ = static_cast<int>(first - frameStartSample);
    firstInWindow_ = static_cast<int>(first - centreSample + halfSamples);
    firstInSums_ = static_cast<int>(first - baseSample_);
    kernels_->addProducts(analysisWindow.data() + firstInFrame_, window_.data() + firstInWindow_,
                          weights_.data() + firstInSums_, count_);
}

void OverlapAdd::add(int channel, const float* frame) {
    kernels_->addProducts(frame + firstInFrame_, window_.data() + firstInWindow_,
                          sums_[channel].data() + firstInSums_, count_);
}

void OverlapAdd::finishUpTo(std::int64_t sample) {
    // Only the start of the first frame after a reset is covered this thinly.
    constexpr float leastWeight = 0.01F;
    const std::int64_t first = finishedSample_ - baseSample_, end = sample - baseSample_;
    float* __restrict weights = weights_.data();
    for (std::int64_t n = first; n < end; ++n)
        weights[n] = 1 / (weights[n] > leastWeight ? weights[n] : leastWeight);
    for (auto& channel : sums_) {
        float* __restrict sums = channel.data();
        for (std::int64_t n = first; n < end; ++n)
            sums[n] *= weights[n];
    }
    finishedSample_ = std::max(finishedSample_, sample);
}

void OverlapAdd::makeRoomUpTo(std::int64_t sample) {
    if (sample - baseSample_ <= std::ssize(weights_))
        return;
    const std::int64_t dropped = finishedSample_ - keptSamples_ - baseSample_;
    const auto slide = [dropped](auto& values) {
        std::fill(std::copy(values.begin() + dropped, values.end(), values.begin()), values.end(), 0.0F);
    };
    std::ranges::for_each(sums_, slide);
    slide(weights_);
    baseSample_ += dropped;
}

void OverlapAdd::shapeWindow(int halfSamples) {
    if (halfSamples == windowHalfSamples_)
        return;
    windowHalfSamples_ = halfSamples;
    // A turning phasor, as the length may change with every frame of a glide.
    const double step = std::numbers::pi / halfSamples;
    const std::complex<double> turn = std::polar(1.0, step);
    std::complex<double> phasor = std::polar(1.0, step / 2);
    for (int n = 0; n < halfSamples; ++n, phasor *= turn)
        window_[n] = window_[2 * halfSamples - 1 - n] = static_cast<float>(0.5 - 0.5 * phasor.real());
}

} // namespace lapse::vocoder
