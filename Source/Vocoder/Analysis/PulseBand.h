#pragma once

#include "Transform/SplitFft.h"
#include "Vocoder/Layout.h"

#include <algorithm>
#include <bit>

namespace lapse::vocoder {

/// The low band in which a voice's period and phases are fitted, with the transform that takes it to lags.
/// Those count samples of the band, oversampled twice.
struct PulseBand {
    explicit PulseBand(const Layout& layout)
        : bins(binsFor(layout)), voicedBins(std::min(layout.frameSize + 1, 2 * bins)), fft(2 * bins),
          spectrum(2 * bins + 1) {}

    static int binsFor(const Layout& layout) {
        constexpr double leastBandHz = 2500;
        const auto wanted = static_cast<unsigned>(2 * layout.frameSize * leastBandHz / layout.sampleRateHz);
        return static_cast<int>(std::min(std::bit_ceil(std::max(wanted, 16U)),
                                         std::bit_floor(static_cast<unsigned>(layout.frameSize))));
    }

    int bins;
    int voicedBins; ///< above these, a voice is mostly breath
    transform::SplitFft fft;
    transform::Spectrum spectrum;
};

/// Where between three samples, of which the middle is the highest, a parabola has its top.
inline float parabolaTop(float before, float middle, float after) {
    const float bend = 2 * middle - before - after;
    return bend > 0 ? std::clamp((after - before) / (2 * bend), -1.0F, 1.0F) : 0;
}

} // namespace lapse::vocoder
