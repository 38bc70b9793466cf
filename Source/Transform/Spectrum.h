#pragma once

#include "Transform/AlignedVector.h"

namespace lapse::transform {

/// Bins `first` up to, but not including, `end`.
struct BinRange {
    int first = 0;
    int end = 0;
};

/// The first `bins` bins of an unscaled DFT, with phases counted from the start of its window.
/// The arrays are padded to whole vectors; kernels may leave any finite value in the padding.
struct Spectrum {
    Spectrum() = default;
    explicit Spectrum(int binCount)
        : bins(binCount), real(roundUpToLanes(binCount)), imag(roundUpToLanes(binCount)) {}

    int bins = 0;
    AlignedVector<float> real;
    AlignedVector<float> imag;
};

} // namespace lapse::transform
