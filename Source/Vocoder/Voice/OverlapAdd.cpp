#include "Vocoder/Voice/OverlapAdd.h"

namespace lapse::vocoder {

OverlapAdd::OverlapAdd(int channels, int frameSize, int keptSamples)
    : frameSize_(frameSize), keptSamples_(keptSamples), weights_(2 * (keptSamples + 4 * frameSize)),
      sums_(channels, weights_), window_(frameSize) {}

void OverlapAdd::reset(std::int64_t firstSample) {
    for (Floats& sums : sums_)
        std::ranges::fill(sums, 0.0F);
    std::ranges::fill(weights_, 0.0F);
    closedSample_ = firstSample;
    baseSample_ = firstSample - keptSamples_;
}

void OverlapAdd::beginFrame(std::int64_t frameStartSample, std::span<const float> analysisWindow,
                            std::int64_t centreSample, Halves halves) {
    const std::int64_t first = std::max({frameStartSample, centreSample - halves.before, closedSample_});
    const std::int64_t end =
        std::min(frameStartSample + std::ssize(analysisWindow), centreSample + halves.after);
    makeRoomUpTo(centreSample + frameSize_);

    count_ = static_cast<int>(end - first);
    firstInFrame_ = static_cast<int>(first - frameStartSample);
    firstInWindow_ = window_.shaped(halves) + (first - centreSample);
    firstInSums_ = static_cast<int>(first - baseSample_);
    kernels_->addProducts(analysisWindow.data() + firstInFrame_, firstInWindow_,
                          weights_.data() + firstInSums_, count_);
}

void OverlapAdd::add(int channel, const float* frame) {
    kernels_->addProducts(frame + firstInFrame_, firstInWindow_, sums_[channel].data() + firstInSums_,
                          count_);
}

void OverlapAdd::finishUpTo(std::int64_t sample) {
    // Only the start of the first frame after a reset is covered this thinly.
    constexpr float leastWeight = 0.01F;
    const std::int64_t first = closedSample_ - baseSample_;
    for (Floats& sums : sums_)
        kernels_->divide(weights_.data() + first, leastWeight, sums.data() + first,
                         static_cast<int>(sample - closedSample_));
    closeUpTo(sample);
}

void OverlapAdd::makeRoomUpTo(std::int64_t sample) {
    if (sample - baseSample_ <= std::ssize(weights_))
        return;
    const std::int64_t dropped = closedSample_ - keptSamples_ - baseSample_;
    const auto slide = [dropped](Floats& values) {
        std::fill(std::copy(values.begin() + dropped, values.end(), values.begin()), values.end(), 0.0F);
    };
    std::ranges::for_each(sums_, slide);
    slide(weights_);
    baseSample_ += dropped;
    assert(sample - baseSample_ <= std::ssize(weights_));
}

} // namespace lapse::vocoder
