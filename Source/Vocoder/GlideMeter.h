#pragma once

#include "Vocoder/PhaseTracker.h"

namespace lapse::vocoder {

/// Measures how fast the spectrum as a whole slides along frequency. Noise moves both ways and held notes do
/// not move, so only a sweep or a glide that dominates the sound reads high.
class GlideMeter {
public:
    void reset() { products_ = squares_ = 0; }
    void measure(const PhaseTracker& frame);

    /// In cycles per sample, per sample of the tape.
    [[nodiscard]] double rate() const { return std::abs(products_) / (squares_ + 1e-30); }

private:
    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    double products_ = 0, squares_ = 0;
};

} // namespace lapse::vocoder
