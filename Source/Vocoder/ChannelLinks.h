#pragma once

#include "Vocoder/Flatness.h"

#include <span>

namespace lapse::vocoder {

/// Finds, bin by bin, the pairs of channels that share a sound: those whose phase difference holds still.
/// Such channels must be turned alike to keep their image, and any others apart to keep their tuning.
class ChannelLinks {
public:
    struct Pair {
        int first = 0, second = 0;
        MarginedFloats crossReal, crossImag;   ///< smoothed over time
        Floats linked;                         ///< 1 or 0
        float sharedPower = 0, wholePower = 0; ///< over all bins, with a longer memory
    };

    void prepare(int channels, int paddedBins);
    void reset();

    /// Takes a frame that lies `seconds` on the tape from the last.
    void update(const Spectra& spectra, double seconds);

    [[nodiscard]] std::span<const Pair> pairs() const { return pairs_; }

    /// Where a pair is linked, gives its quieter channel the louder one's values.
    void followLouder(const Pair& pair, float* firstValues, float* secondValues) const;

private:
    void link(Pair& pair, float longMemory);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int paddedBins_ = 0;
    std::vector<MarginedFloats> powers_; ///< smoothed over time
    std::vector<Flatness> flatness_;
    Floats coherence_;
    std::vector<Pair> pairs_;
};

} // namespace lapse::vocoder
