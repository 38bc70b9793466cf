#pragma once

#include "Vocoder/Analysis/CentreKernels.h"
#include "Vocoder/Arrays.h"

namespace lapse::vocoder {

/// Finds what two channels hold in the middle, taking each bin as L = A + C and R = B + C. Any mean of L and
/// R holds all of C, so the one is taken that leans to the emptier side. Where a side is empty that is C
/// itself. Where neither is, the mean counts only as far as the channels have lately had something in common
/// there.
class CentreFinder {
public:
    explicit CentreFinder(int paddedBins);
    void reset();

    /// Takes a frame that lies `seconds` on the tape from the last.
    void update(const Spectra& stereo, double seconds);

    /// For each bin, the mean is L + rightShare (R - L).
    [[nodiscard]] const Floats& rightShares() const { return rightShares_; }

    /// How much of the mean is surely the middle, and how much may be. The first is for hearing the middle
    /// alone. The second is for removing it, where a trace of a voice is worse than a dent in the rest.
    [[nodiscard]] const Floats& sureShares() const { return sureShares_; }
    [[nodiscard]] const Floats& possibleShares() const { return possibleShares_; }

private:
    /// Decaying sums of one quantity.
    struct Sums {
        explicit Sums(int paddedBins);

        Floats ofBins, ofRegions; ///< a region is the cells around one
        MarginedFloats ofCells;
    };

    void addPowers(const Spectra& stereo, double seconds);
    void weighRegions();
    [[nodiscard]] StereoPowers powers(Floats Sums::*values) const;

    const CentreKernels* kernels_ = &transform::kernelsFor<CentreKernels>();
    const BinKernels* binKernels_ = &transform::kernelsFor<BinKernels>();
    Sums left_, right_, common_;   ///< of |L|^2, |R|^2 and Re(L R*)
    Sums leanVotes_, voteWeights_; ///< on which side L - R lies; a bin's are those of the latest frame
    Floats products_, regionLeans_, regionOdds_;
    Floats rightShares_, sureShares_, possibleShares_;
};

} // namespace lapse::vocoder
