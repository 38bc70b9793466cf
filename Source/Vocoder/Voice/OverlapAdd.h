#pragma once

#include "Vocoder/Voice/HannWindow.h"

#include <span>

namespace lapse::vocoder {

/// Sums frames under Hann synthesis windows, and beside them the products of the two windows. Dividing one by
/// the other lets frames come at any hop, with any analysis window, and with synthesis windows that change.
class OverlapAdd {
public:
    /// Frames have up to 2 `frameSize` samples. At least `keptSamples` closed samples stay readable.
    OverlapAdd(int channels, int frameSize, int keptSamples);
    void reset(std::int64_t firstSample);

    /// Starts a frame whose samples begin at `frameStartSample`, of which only those within `halves` of
    /// `centreSample` are used.
    void beginFrame(std::int64_t frameStartSample, std::span<const float> analysisWindow,
                    std::int64_t centreSample, Halves halves);
    void add(int channel, const float* frame);

    /// No later frame reaches below `sample`. `finishUpTo` also divides the sums there by their weights.
    void closeUpTo(std::int64_t sample) { closedSample_ = std::max(closedSample_, sample); }
    void finishUpTo(std::int64_t sample);

    [[nodiscard]] std::int64_t closedSamples() const { return closedSample_; }

    /// These can be read up to `frameSize` past the latest centre.
    [[nodiscard]] const float* at(int channel, std::int64_t sample) const {
        assert(sample >= baseSample_);
        return sums_[channel].data() + (sample - baseSample_);
    }
    [[nodiscard]] const float* weightsAt(std::int64_t sample) const {
        return weights_.data() + (sample - baseSample_);
    }

private:
    void makeRoomUpTo(std::int64_t sample);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int frameSize_, keptSamples_;
    std::int64_t baseSample_ = 0, closedSample_ = 0;
    Floats weights_;
    std::vector<Floats> sums_;
    HannWindow window_;

    // The part of the current frame that is added.
    int count_ = 0, firstInFrame_ = 0, firstInSums_ = 0;
    const float* firstInWindow_ = nullptr;
};

} // namespace lapse::vocoder
