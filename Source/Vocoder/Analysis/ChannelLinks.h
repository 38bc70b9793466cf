#pragma once

#include "Vocoder/Analysis/Analysis.h"
#include "Vocoder/Analysis/Flatness.h"

#include <span>

namespace lapse::vocoder {

/// Finds, bin by bin, the pairs of channels that share a sound: those whose phase difference holds still.
/// Such channels must be turned alike to keep their image, and any others apart to keep their tuning.
class ChannelLinks {
public:
    struct Pair {
        Link link;
        MarginedFloats crossReal, crossImag;   ///< smoothed over time
        float sharedPower = 0, wholePower = 0; ///< over all bins, with a longer memory
    };

    /// `strictness` is Tuning::linkStrictness.
    ChannelLinks(int channels, int paddedBins, float strictness);
    void reset();

    /// Takes a frame that lies `seconds` on the tape from the last.
    void update(const Spectra& spectra, double seconds);

    [[nodiscard]] std::span<const Pair> pairs() const { return pairs_; }

private:
    void link(Pair& pair, float longMemory);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int paddedBins_;
    float strictness_;
    std::vector<MarginedFloats> powers_; ///< smoothed over time
    std::vector<Flatness> flatness_;
    Floats coherence_;
    std::vector<Pair> pairs_;
};

} // namespace lapse::vocoder
