#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::vocoder {

/// Complex signals side by side, one to a lane. Row t holds `stride` real parts, then `stride` imaginary
/// parts. Rows are aligned, `stride` is a whole number of vectors, and the first `count` signals matter.
struct SignalRows {
    int count = 0, stride = 0;
};

inline constexpr int mostPredictorOrder = 48, mostFittedRows = 128;

/// The forecast's loops, once for each instruction set.
struct ForecastKernels {
    /// Burg's method on `rows` rows of `history`. Writes `order` rows of `taps`, with which
    /// x(t) is predicted as the sum of taps(i) x(t - 1 - i). Stage m weighs its `rows` - m errors, oldest
    /// first, by the values from `weights` + (m - 1) `rows` on.
    void (*fitPredictors)(SignalRows shape, const float* history, int rows, const float* weights, int order,
                          float* taps);

    /// Writes the `steps` rows that follow `history`, each held to 1.5 times the largest magnitude in it.
    void (*runPredictors)(SignalRows shape, const float* history, int rows, const float* taps, int order,
                          int steps, float* future);

    /// An inverse DFT of a few low bins, which are even in number. Rows 2k and 2k + 1 of `basis` hold the
    /// first half of the waves for real(k) and imag(k); in the second half the odd bins change sign. The
    /// rows, and both halves of `samples`, are aligned and `size` long, which is a whole number of vectors.
    void (*sumBasis)(const float* real, const float* imag, int bins, const float* basis, int size,
                     float* samples);
};

} // namespace lapse::vocoder
