#include "Vocoder/GlideMeter.h"

#include <cmath>

namespace lapse::vocoder {

// If the magnitudes m slide by v bins, their change is -v dm/dk. This is the least-squares v.
void GlideMeter::measure(const PhaseTracker& frame) {
    const double hopFrames = static_cast<double>(frame.hopSamples()) / frame.frameSize();
    const double memory = std::exp(-std::abs(hopFrames));
    products_ *= memory;
    squares_ *= memory;
    for (int channel = 0; channel < frame.channels(); ++channel) {
        const std::span<const float> magnitudes = frame.peaks(channel).magnitudes();
        const SlopeSums sums =
            kernels_->sumSlopes(magnitudes.data(), frame.peaks(channel).magnitudesBefore().data(),
                                static_cast<int>(magnitudes.size()));
        products_ += double{sums.timesChange} * hopFrames / (2.0 * frame.frameSize() * frame.frameSize());
        squares_ += double{sums.squared} * hopFrames * hopFrames;
    }
}

} // namespace lapse::vocoder
