#include "Vocoder/Analysis/GlideMeter.h"

#include <cmath>

namespace lapse::vocoder {

// If the magnitudes m slide by v bins, their change is -v dm/dk. This is the least-squares v.
double GlideMeter::measure(const SpectralFrame& frame, int hopSamples) {
    const double hopFrames = static_cast<double>(hopSamples) / frame.frameSize;
    const double memory = std::exp(-std::abs(hopFrames));
    products_ *= memory;
    squares_ *= memory;
    for (const Peaks& peaks : frame.peaks) {
        const SlopeSums sums = kernels_->sumSlopes(peaks.magnitudes.data(), peaks.magnitudesBefore.data(),
                                                   static_cast<int>(peaks.magnitudes.size()));
        products_ += double{sums.timesChange} * hopFrames / (2.0 * frame.frameSize * frame.frameSize);
        squares_ += double{sums.squared} * hopFrames * hopFrames;
    }
    return std::abs(products_) / (squares_ + 1e-30);
}

} // namespace lapse::vocoder
