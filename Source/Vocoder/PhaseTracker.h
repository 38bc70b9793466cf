#pragma once

#include "Vocoder/BinKernels.h"
#include "Vocoder/FramePlan.h"

#include <lapse/Windows.h>

#include <span>
#include <vector>

namespace lapse::vocoder {

using Floats = transform::AlignedVector<float>;
using Spectra = std::vector<transform::Spectrum>; ///< one for each channel

inline Bins binsOf(const transform::Spectrum& spectrum) {
    return {spectrum.real.data(), spectrum.imag.data()};
}

/// The phase vocoder at one resolution. Each peak of the power, summed over channels, owns the bins
/// that climb to it, and all of them turn by one angle in every channel. That keeps partials whole
/// and the stereo image still. The angle is the output's phase less the input's, so it means the
/// same at every resolution.
class PhaseTracker {
public:
    void prepare(Resolution resolution, int frameSize, int bins, int channels, double sampleRateHz,
                 const FrameTraits& traits);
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
    [[nodiscard]] const Spectra& spectraBefore() const { return spectraBefore_; }
    [[nodiscard]] int hopSamples() const { return hopSamples_; } ///< between those two
    [[nodiscard]] std::span<const float> power() const {
        return std::span(power_).subspan(margin, paddedBins_);
    }
    [[nodiscard]] std::span<const float> magnitudes() const { return magnitudes_; }
    [[nodiscard]] std::span<const float> magnitudesBefore() const { return magnitudesBefore_; }
    [[nodiscard]] std::span<const float> detuningBins() const { return detuningBins_; }
    [[nodiscard]] std::span<const int> peakOfBin() const { return peakOfBin_; }
    [[nodiscard]] std::span<const float> angles() const { return angles_; }
    [[nodiscard]] std::span<float> angles() { return angles_; }

private:
    // The power and the cross spectrum have a vector on each side, for the neighbours of the end bins.
    static constexpr int margin = transform::widestLanes;

    void read(std::int64_t centreSample, SpectrumSource& source);
    void analyse();
    void notePowerBefore(std::int64_t onset);
    void alignRaisedPeaks();
    void alignClickPeaks();
    void releaseSkirts();
    void relaxAngles(int hopSamples);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    Resolution resolution_ = Resolution::main;
    int frameSize_ = 0, bins_ = 0, paddedBins_ = 0;
    double sampleRateHz_ = 0;
    int gridSamples_ = 0;
    float raisedPowerRatio_ = 0;

    std::int64_t centreSample_ = 0;
    int hopSamples_ = 0;
    DftWindow window_ = DftWindow::hann;
    Spectra spectra_, spectraBefore_;
    Floats power_, magnitudes_, magnitudesBefore_, crossReal_, crossImag_, detuningBins_;
    std::vector<int> peakOfBin_, scratch_;
    Floats angles_, advanced_, cosines_, sines_;

    std::optional<std::int64_t> notedOnset_;
    Floats powerBeforeOnset_;
};

} // namespace lapse::vocoder
