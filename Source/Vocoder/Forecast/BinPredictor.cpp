#include "Vocoder/Forecast/BinPredictor.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::vocoder {

BinPredictor::BinPredictor(int channels, const Design& design, transform::InstructionSet set)
    : kernels_(&transform::kernelsFor<ForecastKernels>(set)), design_(design),
      bins_(design.bins.end - design.bins.first), shape_{channels * bins_,
                                                         transform::roundUpToLanes(channels * bins_)},
      history_(4 * design.spanFrames * shape_.stride), weights_(design.order * design.spanFrames),
      taps_(2 * design.order * shape_.stride), future_(2 * design.mostSteps * shape_.stride) {
    // A taper keeps Burg's frequencies from depending on the partials' phases. It leans to the newest frames,
    // which follows a voice more closely.
    for (int stage = 1; stage <= design.order; ++stage) {
        const int errors = design.spanFrames - stage;
        for (int error = 0; error < errors; ++error) {
            const double place = (error + 1.0) / (errors + 1);
            weights_[(stage - 1) * design.spanFrames + error] =
                static_cast<float>(std::pow(place, 1.5) * (1 - place));
        }
    }
}

bool BinPredictor::setMidSide(bool midSide) {
    if (midSide == midSide_ || shape_.count != 2 * bins_)
        return false;
    midSide_ = midSide;
    swapBasis(history_.data(), 4 * design_.spanFrames);
    return true;
}

void BinPredictor::remember(std::int64_t frame, int channel, const transform::Spectrum& spectrum) {
    float* first = historyRow(frame) + channel * bins_;
    for (float* row : {first, first + 2 * design_.spanFrames * shape_.stride}) {
        std::copy_n(spectrum.real.begin() + design_.bins.first, bins_, row);
        std::copy_n(spectrum.imag.begin() + design_.bins.first, bins_, row + shape_.stride);
        if (midSide_ && channel == 1)
            swapBasis(row - bins_, 2);
    }
}

void BinPredictor::fit(std::int64_t endFrame) {
    kernels_->fitPredictors(shape_, historyRow(endFrame), design_.spanFrames, weights_.data(), design_.order,
                            taps_.data());
}

void BinPredictor::predict(std::int64_t endFrame, int steps) {
    kernels_->runPredictors(shape_, historyRow(endFrame), design_.spanFrames, taps_.data(), design_.order,
                            steps, future_.data());
    if (midSide_)
        swapBasis(future_.data(), 2 * steps);
}

Bins BinPredictor::predicted(int step, int channel) const {
    const float* real = future_.data() + 2 * step * shape_.stride + channel * bins_;
    return {real, real + shape_.stride};
}

// This form of sum and difference is its own inverse.
void BinPredictor::swapBasis(float* rows, int count) const {
    constexpr float gain = std::numbers::sqrt2_v<float> / 2;
    for (float* row = rows; row < rows + count * shape_.stride; row += shape_.stride) {
        for (int bin = 0; bin < bins_; ++bin) {
            const float first = row[bin], second = row[bins_ + bin];
            row[bin] = gain * (first + second);
            row[bins_ + bin] = gain * (first - second);
        }
    }
}

float* BinPredictor::historyRow(std::int64_t frame) {
    const int span = design_.spanFrames;
    return history_.data() + 2 * ((frame % span + span) % span) * shape_.stride;
}

} // namespace lapse::vocoder
