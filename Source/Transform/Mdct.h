#pragma once

#include "Transform/Fft.h"
#include "Transform/Phasors.h"
#include "Transform/TransformKernels.h"

namespace lapse::transform {

/// exp(-j pi (n + 1/8) / M) serves before and after the DCT's FFT, each time with the root of sqrt(2/M).
[[nodiscard]] PhasorTable dctTwiddles(int frameSize);

/// The orthonormal MDCT in its two steps. Block b holds samples [bM, bM + M), and frame t covers
/// blocks t and t + 1. Folding turns each block, under the rising half of a window (its slope), into
/// the M/2 values that close one frame and the M/2 that open the next. A frame's coefficients are
/// the DCT-IV of its closing values followed by its opening values.
class Mdct {
public:
    /// `frameSize` is M, a multiple of 4 from 32 up.
    explicit Mdct(int frameSize, Planning planning = Planning::repeatable,
                  InstructionSet set = bestInstructionSet());

    [[nodiscard]] int frameSize() const { return frameSize_; }

    void fold(const float* block, const float* slope, float* closing, float* opening) const;
    void unfold(const float* closing, const float* opening, const float* slope, float* block) const;

    /// The DCT-IV, through a complex FFT of M/2 points. It is its own inverse, and may work in place.
    void transform(const float* input, float* output);

private:
    const TransformKernels* kernels_;
    int frameSize_;
    ComplexFft fft_;
    PhasorTable twiddles_;
};

} // namespace lapse::transform
