#pragma once

#include "Vocoder/Analysis/Analysis.h"
#include "Vocoder/FramePlan.h"

#include <span>

namespace lapse::vocoder {

/// The phase vocoder at one resolution, with Laroche and Dolson's identity phase locking: all the bins of a
/// peak turn by one angle, which keeps a partial whole. The angle is the output's phase less the input's, in
/// turns, so it means the same at every resolution.
class PhaseRotator {
public:
    PhaseRotator(int frameSize, int bins, const Layout& layout);
    void reset() { notedOnset_.reset(); }

    /// Advances the angles by `shiftSamples`: the output's hop less the tape's.
    void advance(const SpectralFrame& frame, const FramePlan& plan, int shiftSamples);

    /// Makes the angles of linked channels equal, and writes the frame turned by its angles.
    void turn(const SpectralFrame& frame, Spectra& turned);

    [[nodiscard]] bool atRest() const;
    [[nodiscard]] std::span<float> angles(int channel) { return angles_[channel]; }

private:
    void notePowerBeforeOnset(const Peaks& peaks, Floats& powerBefore) const;
    void alignAttackPeaks(const Peaks& peaks, const Floats& powerBefore);
    void holdRipplePeaks(const Peaks& peaks, const Floats& angles);
    void approach(const Peaks& peaks, const SeamApproach& seam);
    void relaxAngles(int hopSamples);
    void releaseSkirts(const Peaks& peaks, Floats& angles) const;

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int frameSize_, bins_, paddedBins_;
    double sampleRateHz_;
    Tuning tuning_;
    Floats advanced_;
    MarginedFloats cosines_, sines_;
    std::vector<Floats> angles_, powersBeforeOnset_;
    std::optional<std::int64_t> notedOnset_;
};

} // namespace lapse::vocoder
