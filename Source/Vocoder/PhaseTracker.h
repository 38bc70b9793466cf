#pragma once

#include "Vocoder/BinKernels.h"
#include "Vocoder/FramePlan.h"

#include <lapse/Windows.h>

#include <span>
#include <vector>

namespace lapse::vocoder {

using Floats = transform::AlignedVector<float>;
using Spectra = std::vector<transform::Spectrum>; ///< one for each channel

/// The phase vocoder at one resolution. Each peak of the power, summed over channels, owns the bins
/// that climb to it, and all of them turn by one angle in every channel. That keeps partials whole
/// and the stereo image still. The angle is the output's phase less the input's, so it means the
/// same at every resolution.
class PhaseTracker {
public:
    void prepare(int resolution, int frameSize, int bins, int channels, double sampleRateHz);
    void reset();

    /// Reads the frame, and advances the angles by `shiftSamples`: the output's hop less the tape's.
    void track(const FramePlan& plan, int shiftSamples, SpectrumSource& source, DftWindow window);

    /// Writes the frame turned by its angles.
    void turn(Spectra& turned);

    [[nodiscard]] int frameSize() const { return frameSize_; }
    [[nodiscard]] int bins() const { return bins_; }
    [[nodiscard]] std::int64_t centreSample() const { return centreSample_; }
    [[nodiscard]] DftWindow window() const { return window_; }
    [[nodiscard]] bool atRest() const;

    [[nodiscard]] const Spectra& spectra() const { return spectra_; }
    [[nodiscard]] std::span<const float> power() const { return power_; }
    [[nodiscard]] std::span<const float> magnitudes() const { return magnitudes_; }
    [[nodiscard]] std::span<const float> detuningBins() const { return detuningBins_; }
    [[nodiscard]] std::span<const int> peakOfBin() const { return peakOfBin_; }
    [[nodiscard]] std::span<float> angles() { return angles_; }

private:
    void read(std::int64_t centreSample, SpectrumSource& source);
    void analyse(int hopSamples);
    void assignBinsToPeaks();
    void notePowerBefore(std::int64_t onset);
    void alignRaisedPeaks();
    void relaxAngles(int hopSamples);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int resolution_ = 0, frameSize_ = 0, bins_ = 0, paddedBins_ = 0;
    double sampleRateHz_ = 0;

    std::int64_t centreSample_ = 0;
    DftWindow window_ = DftWindow::hann;
    Spectra spectra_, spectraBefore_;
    Floats power_, magnitudes_, crossReal_, crossImag_, detuningBins_;
    std::vector<int> peakOfBin_;
    Floats angles_, advanced_, cosines_, sines_;

    std::optional<std::int64_t> notedOnset_;
    Floats powerBeforeOnset_;
};

} // namespace lapse::vocoder
