#pragma once

#include "Transform/SplitFft.h"
#include "Transform/WindowBank.h"
#include "Vocoder/Forecast/BinPredictor.h"

#include <optional>

namespace lapse::vocoder {

/// Makes a long DFT frame out of short ones. It overlap-adds their inverse transforms, first of real frames
/// and then of predicted ones, and transforms the result under a long window.
class FrameJoiner {
public:
    struct Sizes {
        int shortFrameSize = 0, longFrameSize = 0; ///< each M, half of a window
        int decimation = 1; ///< above 1, only the lowest half of the band left is right
        int keptFrames = 0; ///< real and predicted
    };

    FrameJoiner(const Sizes& sizes, int channels, int predictedBins);

    /// The window of the short frames that follow, and of the long ones.
    void setWindow(DftWindow window);

    /// Adds the short frame over samples [frame M, frame M + 2M). Its first block is right only if the frame
    /// before it was the last to be added.
    void addReal(std::int64_t frame, int channel, const transform::Spectrum& spectrum);

    /// Continues after the last real frame, which is the one before `endFrame`. The band of `high`, if
    /// there is one, fades out over its steps; it cannot be joined with decimation.
    void addPredicted(std::int64_t endFrame, int steps, const BinPredictor& low, const BinPredictor* high);

    /// The window must lie in kept frames, and be centred on a decimated sample.
    void transform(int channel, std::int64_t centreSample, transform::Spectrum& spectrum);

    /// How many bins of a short frame `addReal` reads.
    [[nodiscard]] int shortBins() const { return sizes_.decimation == 1 ? blockSize_ + 1 : blockSize_; }
    [[nodiscard]] int longFrameSize() const { return sizes_.longFrameSize; }

private:
    struct Halves {
        const float* first;
        const float* second;
    };

    /// The gains of two frames in the block that they share.
    struct Overlap {
        explicit Overlap(int size) : earlier(size), later(size) {}
        transform::AlignedVector<float> earlier, later;
    };

    Halves halvesOf(Bins bins, int count);
    Halves halvesOf(const transform::Spectrum& whole);
    Halves predictedHalves(int step, int channel, const BinPredictor& low, const BinPredictor* high);
    float* blockAt(std::int64_t block, int channel);
    void overlap(Halves frame, const Overlap& gains, float* tail, float* block) const;

    const ForecastKernels* kernels_ = &transform::kernelsFor<ForecastKernels>();
    const transform::TransformKernels* transformKernels_ =
        &transform::kernelsFor<transform::TransformKernels>();
    Sizes sizes_;
    int channels_, blockSize_, basisSize_, ringSize_;
    transform::WindowBank shortWindows_, longWindows_;
    transform::AlignedVector<float> basis_, samples_;
    Overlap realOverlap_, seam_, predictedOverlap_;
    transform::AlignedVector<float> longWindow_;
    transform::AlignedVector<float> rings_, tails_, predictedTail_;
    std::optional<transform::SplitFft> shortFft_; ///< quicker than the basis for a whole frame
    transform::SplitFft longFft_;
    transform::Spectrum allBins_, predicted_;
};

} // namespace lapse::vocoder
