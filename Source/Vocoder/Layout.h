#pragma once

#include "Vocoder/Tuning.h"

namespace lapse::vocoder {

/// DFT frames are read at this many places in each MDCT frame.
inline constexpr int offsetsPerFrame = 16;

/// The long window is twice the main one, and covers only the low band.
enum class Resolution : unsigned char { main, longBand };

/// What an analyser and the voices that read it must agree on.
struct Layout {
    int frameSize = 0;   ///< M, half of the main window
    int gridSamples = 0; ///< frames are centred on multiples of this
    int channels = 0;
    double sampleRateHz = 0;
    bool withLongBand = false;
    Tuning tuning;

    /// The share of the power of noise that a frame holds. Noise cannot be predicted, so a forecast has less.
    float heardShare = 1;

    /// As shares of half its window: the second pass keeps its gains for the first, and takes two steps for a
    /// longer hop than the second.
    double leastEnvelopeHop = 0, mostEnvelopeHop = 0.55;

    /// The long band is the lowest 1 / `decimation` of the spectrum: 2 kHz or more. The grid must fall on
    /// its samples.
    [[nodiscard]] int decimation() const {
        constexpr double leastBandHz = 2000;
        int factor = 1;
        while (gridSamples % (2 * factor) == 0 && sampleRateHz / (4 * factor) >= leastBandHz)
            factor *= 2;
        return factor;
    }

    [[nodiscard]] int longBins() const { return withLongBand ? 2 * frameSize / decimation() : 0; }
};

} // namespace lapse::vocoder
