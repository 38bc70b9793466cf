#include "Vocoder/Analysis/Flatness.h"

namespace lapse::vocoder {

Flatness::Flatness(int paddedBins)
    : flatness_(paddedBins / binsPerBand), powers_(bands()), magnitudes_(bands()) {}

void Flatness::measure(const float* power, float sideWeight) {
    const float* powers = powers_.data();
    const float* magnitudes = magnitudes_.data();
    kernels_->sumBands(power, powers_.data(), magnitudes_.data(), bands() * binsPerBand);
    const float bins = binsPerBand * (1 + 2 * sideWeight);
    for (int band = 0, count = bands(); band < count; ++band) {
        const float magnitude = magnitudes[band] + sideWeight * (magnitudes[band - 1] + magnitudes[band + 1]);
        flatness_[band] =
            magnitude / bins *
            (magnitude / (powers[band] + sideWeight * (powers[band - 1] + powers[band + 1]) + 1e-30F));
    }
}

} // namespace lapse::vocoder
