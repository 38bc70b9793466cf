#pragma once

#include "Vocoder/Analysis/ChannelLinks.h"

namespace lapse::vocoder {

/// Finds the peaks of successive frames at one resolution, and their frequencies from the advance of their
/// phases. Channels that share a sound pool their measurements, which keeps the stereo image still.
class PeakFinder {
public:
    PeakFinder(int frameSize, int bins, const Layout& layout);

    /// With room for all that `find` writes.
    [[nodiscard]] SpectralFrame makeFrame() const;

    /// Forgets which channels were linked.
    void reset();

    /// Fills in a frame that has only its spectra, by comparing it with the one `hopSamples` before.
    void find(SpectralFrame& frame, const SpectralFrame& before, int hopSamples);

    /// The same where `before` has only its spectra too.
    void findAfresh(SpectralFrame& frame, SpectralFrame& before, int hopSamples);

private:
    void updateLinks(const SpectralFrame& frame, int hopSamples);
    void pool(SpectralFrame& frame, const SpectralFrame& before, int channel);
    void measure(SpectralFrame& frame, const SpectralFrame& before, int hopSamples);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int frameSize_, bins_, paddedBins_, channels_, linkingSamples_;
    double sampleRateHz_;
    ChannelLinks links_;
    int samplesSinceLinking_ = 0;
    MarginedFloats crossReal_, crossImag_;
    std::vector<int> scratch_;
};

} // namespace lapse::vocoder
