#pragma once

#include "Vocoder/Arrays.h"

#include <span>

namespace lapse::vocoder {

/// Triangular bands, one equivalent rectangular bandwidth of the ear apart (Glasberg and Moore, 1990), from
/// 300 Hz up. Their number depends on the sample rate alone, so they are the same at every frame size.
class ErbBands {
public:
    ErbBands(int frameSize, double sampleRateHz);

    [[nodiscard]] static int countAt(double sampleRateHz);

    /// Each band's weighted sum of `values`, which has one for each padded bin.
    void sum(const float* values, std::span<float> sums) const;

    /// Interpolates between the bands, and adds the result to `values`.
    void spread(std::span<const float> bandValues, float* values) const;

private:
    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    std::vector<BandSpan> spans_;
    Floats weights_;
};

} // namespace lapse::vocoder
