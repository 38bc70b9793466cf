#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::transform {

/// A table of complex factors.
struct Twiddles {
    const float* cosines = nullptr;
    const float* sines = nullptr;
};

/// The passes around FFTW's complex transforms. `size` is M: even, and 32 or more. Arrays need no
/// alignment, outputs must not overlap inputs, and `packed` holds real, imaginary, real ...
struct TransformKernels {
    /// See Mdct.
    void (*fold)(const float* block, const float* slope, float* closing, float* opening, int size);
    void (*unfold)(const float* closing, const float* opening, const float* slope, float* block, int size);

    /// packed(n) = (values(2n) + j values(M - 1 - 2n)) twiddles(n), for n below M/2.
    void (*packForDct)(const float* values, Twiddles twiddles, float* packed, int size);

    /// values(2k) - j values(M - 1 - 2k) = packed(k) twiddles(k), for k below M/2.
    void (*unpackFromDct)(const float* packed, Twiddles twiddles, float* values, int size);

    /// From the FFT of 2M real samples taken as M complex ones to bins 0 .. M of their own DFT, and back
    /// to what a forward FFT turns into `gain` times the unscaled inverse.
    /// The twiddles are exp(-j pi k / M) from k = 1, for M/2 values of k rounded up to a whole vector.
    void (*untangle)(const float* packed, Twiddles twiddles, float* real, float* imag, int size);
    void (*tangle)(const float* real, const float* imag, float gain, Twiddles twiddles, float* packed,
                   int size);

    /// For any `count`.
    void (*multiply)(const float* first, const float* second, float* products, int count);
};

} // namespace lapse::transform
