#pragma once

#include "Transform/TransformKernels.h"

namespace lapse::benchmarks {

/// Everything between the plain method's two FFTs, for one new frame on the grid.
struct SynthesisJob {
    const float* packed; ///< the IMDCT's FFT
    transform::Twiddles twiddles;
    const float *slope, *dftWindow;
    float* closing;  ///< M/2 values: the last frame's, replaced by this one's
    float* block;    ///< M samples: the last block, replaced by the new one
    float* windowed; ///< both blocks under the DFT window
    int size;        ///< M, a multiple of 64
};

struct BenchmarkKernels {
    void (*synthesise)(const SynthesisJob& job);

    /// Runs independent chains of fused multiply-adds, and gives how many it did, over all lanes.
    double (*multiplyAdd)(int rounds, float* result);
};

} // namespace lapse::benchmarks
