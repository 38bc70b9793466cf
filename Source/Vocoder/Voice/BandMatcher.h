#pragma once

#include "Vocoder/Analysis/Analysis.h"
#include "Vocoder/ErbBands.h"

namespace lapse::vocoder {

/// Brings each ErbBand of a frame to the level that it has in a model frame. The sides of a stereo mix are
/// also brought to the model's correlation, since the weaker of mid and side loses more in a stretch, which
/// would narrow the image.
class BandMatcher {
public:
    BandMatcher(int frameSize, const Layout& layout);

    /// Takes the model, and from `analysis` how much of each band's correction to make.
    void aimAt(const Spectra& model, const Analysis& analysis);

    /// Finds the gains that bring `spectra` to the model. They hold until the next model is taken.
    void compare(const Spectra& spectra);
    void correct(Spectra& spectra) const;

private:
    using Bands = std::vector<float>;

    void measure(const Spectra& spectra, std::vector<Bands>& powers);
    void findGains(int channel);
    void findStereoGains();

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int channels_, paddedBins_;
    float mostGain_;
    ErbBands bands_;
    bool linked_ = false; ///< the sides of a stereo pair share a sound

    // A row for each channel, and in stereo a third for what lies between the two.
    std::vector<Bands> wantedPowers_, powers_, shares_, gainChanges_;
    std::vector<Floats> gains_;
};

} // namespace lapse::vocoder
