#pragma once

#include "Vocoder/Arrays.h"

namespace lapse::vocoder {

/// (mean |Z|)^2 / mean |Z|^2 for each band of a spectrum: 1 for a click, about pi/4 for one frame of noise,
/// and less the more the power gathers in resolved partials.
class Flatness {
public:
    explicit Flatness(int paddedBins = 0);

    /// Each band's two neighbours count with `sideWeight`.
    void measure(const float* power, float sideWeight);

    [[nodiscard]] float ofBand(int band) const { return flatness_[band]; }

    /// Of the band and its two neighbours.
    [[nodiscard]] float powerAround(int band) const {
        const float* powers = powers_.data() + band;
        return powers[-1] + powers[0] + powers[1];
    }

    [[nodiscard]] int bands() const { return static_cast<int>(flatness_.size()); }

private:
    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    std::vector<float> flatness_;
    MarginedFloats powers_, magnitudes_;
};

} // namespace lapse::vocoder
