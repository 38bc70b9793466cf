#pragma once

#include "Transform/AlignedVector.h"
#include "Vocoder/BinKernels.h"

#include <cstdint>
#include <span>
#include <vector>

namespace lapse::vocoder {

/// Sums frames under Hann synthesis windows and divides by the summed window products, so frames
/// may come at any hop, with any analysis window, and with synthesis windows of changing length.
class OverlapAdd {
public:
    /// At least `keptSamples` finished samples stay readable.
    void prepare(int channels, int frameSize, int keptSamples);
    void reset(std::int64_t firstSample);

    /// Starts a frame whose 2M samples begin at `frameStartSample`, of which only those within
    /// `halfSamples` of `centreSample` are used.
    void beginFrame(std::int64_t frameStartSample, std::span<const float> analysisWindow,
                    std::int64_t centreSample, int halfSamples);
    void add(int channel, const float* frame);

    /// No later frame reaches below `sample`.
    void finishUpTo(std::int64_t sample);

    [[nodiscard]] std::int64_t finishedSamples() const { return finishedSample_; }
    [[nodiscard]] const float* at(int channel, std::int64_t sample) const {
        return sums_[channel].data() + (sample - baseSample_);
    }

private:
    void makeRoomUpTo(std::int64_t sample);
    void shapeWindow(int halfSamples);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int keptSamples_ = 0;
    std::int64_t baseSample_ = 0, finishedSample_ = 0;
    std::vector<transform::AlignedVector<float>> sums_;
    transform::AlignedVector<float> weights_, window_;
    int windowHalfSamples_ = 0;

    // The part of the current frame that is added.
    int count_ = 0, firstInFrame_ = 0, firstInWindow_ = 0, firstInSums_ = 0;
};

} // namespace lapse::vocoder
