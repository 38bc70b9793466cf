#pragma once

#include "Vocoder/Analysis/Analysis.h"

namespace lapse::vocoder {

/// Measures how fast the spectrum as a whole slides along frequency. Noise moves both ways and held notes do
/// not move, so only a sweep or a glide that dominates the sound reads high.
class GlideMeter {
public:
    void reset() { products_ = squares_ = 0; }

    /// Takes the next frame, and returns the rate in cycles per sample, per sample of the tape.
    double measure(const SpectralFrame& frame, int hopSamples);

private:
    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    double products_ = 0, squares_ = 0;
};

} // namespace lapse::vocoder
