#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::conversion {

/// One filter and its input, whose index 0 is the job's first bin.
struct FirInput {
    const float* coefficients = nullptr; ///< readable `taps` beyond each end of the job's bins
    const float* tapParts = nullptr;     ///< real, imaginary, real ...
    int taps = 0;
};

/// Z(k) = (cosine + j sine)(k) times the sum over the filters of
/// sign sum_l h(l) X(k - l - 1) + conj(h(l)) X(k + l), where sign is (-1)^k for filters 0 and 2.
/// `bins` is a whole number of vectors, from an even bin, and the last four arrays are aligned.
struct FirJob {
    FirInput inputs[4];
    int bins = 0;
    const float* cosines = nullptr;
    const float* sines = nullptr;
    float* real = nullptr;
    float* imag = nullptr;
};

struct FirKernels {
    void (*filter)(const FirJob& job);

    /// (next + previous) / 2 and (next - previous) / 2, for any `count` and alignment.
    void (*halfSumAndDifference)(const float* next, const float* previous, float* sums, float* differences,
                                 int count);
};

} // namespace lapse::conversion
