#pragma once

#include "Vocoder/Arrays.h"
#include "Vocoder/FramePlan.h"

#include <span>

namespace lapse::vocoder {

/// One channel's peaks, their frequencies and their angles. Each peak of the power owns the bins that climb
/// to it, and all of them turn by one angle, which keeps a partial whole. The angle is the output's phase
/// less the input's, in turns, so it means the same at every resolution.
class PeakTrack {
public:
    PeakTrack(int frameSize, int bins, double sampleRateHz, const FrameTraits& traits);
    void reset();

    /// A frame's measurement: `clearSums`, `add` for the channel itself and for each that it is linked with,
    /// then `findPeaks`. `weights` may be null, for 1 in every bin.
    void clearSums();
    void add(const transform::Spectrum& frame, const transform::Spectrum& before, const float* weights);
    void findPeaks(int hopSamples);

    /// Comes before the frame that brings an onset into view.
    void notePowerBeforeOnset();

    /// Advances the angles by `shiftSamples`: the output's hop less the tape's.
    void advance(const FramePlan& plan, int shiftSamples, Onsets onsets);
    void restart();

    [[nodiscard]] bool atRest() const;
    [[nodiscard]] std::span<const float> power() const { return {power_.data(), magnitudes_.size()}; }
    [[nodiscard]] std::span<const float> magnitudes() const { return magnitudes_; }
    [[nodiscard]] std::span<const float> magnitudesBefore() const { return magnitudesBefore_; }
    [[nodiscard]] std::span<const float> detuningBins() const { return detuningBins_; }
    [[nodiscard]] std::span<const int> peakOfBin() const { return peakOfBin_; }
    [[nodiscard]] std::span<const float> angles() const { return angles_; }
    [[nodiscard]] std::span<float> angles() { return angles_; }

private:
    void approach(const SeamApproach& seam);
    void alignRaisedPeaks();
    void holdClickPeaks();
    void relaxAngles(int hopSamples);
    void releaseSkirts();

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int frameSize_, bins_, paddedBins_;
    double sampleRateHz_;
    float raisedPowerRatio_;
    MarginedFloats power_, crossReal_, crossImag_;
    Floats magnitudes_, magnitudesBefore_, detuningBins_, angles_, advanced_, powerBeforeOnset_;
    std::vector<int> peakOfBin_, scratch_;
};

} // namespace lapse::vocoder
