#pragma once

#include "Vocoder/ChannelLinks.h"
#include "Vocoder/PeakTrack.h"

#include <lapse/Windows.h>

namespace lapse::vocoder {

/// The phase vocoder at one resolution. Each channel has its own peaks. Where channels share a sound, they
/// pool their measurements and turn by the same angles, which keeps the stereo image still.
class PhaseTracker {
public:
    void prepare(Resolution resolution, int frameSize, int bins, int channels, double sampleRateHz,
                 const FrameTraits& traits);
    void reset();

    /// Reads the frame, and advances the angles by `shiftSamples`: the output's hop less the tape's.
    void track(const FramePlan& plan, int shiftSamples, SpectrumSource& source, DftWindow window);

    /// Makes the angles of linked channels equal, and writes the frame turned by its angles.
    void turn(Spectra& turned);

    [[nodiscard]] int frameSize() const { return frameSize_; }
    [[nodiscard]] int bins() const { return bins_; }
    [[nodiscard]] int channels() const { return static_cast<int>(tracks_.size()); }
    [[nodiscard]] std::int64_t centreSample() const { return centreSample_; }
    [[nodiscard]] DftWindow window() const { return window_; }
    [[nodiscard]] bool atRest() const { return std::ranges::all_of(tracks_, &PeakTrack::atRest); }

    [[nodiscard]] const Spectra& spectra() const { return spectra_; }
    [[nodiscard]] const Spectra& spectraBefore() const { return spectraBefore_; }
    [[nodiscard]] int hopSamples() const { return hopSamples_; } ///< between those two
    [[nodiscard]] const ChannelLinks& links() const { return links_; }
    [[nodiscard]] const PeakTrack& peaks(int channel) const { return tracks_[channel]; }
    [[nodiscard]] PeakTrack& peaks(int channel) { return tracks_[channel]; }

private:
    void read(std::int64_t centreSample, SpectrumSource& source);
    void analyse();

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    Resolution resolution_ = Resolution::main;
    int frameSize_ = 0, bins_ = 0;
    double sampleRateHz_ = 0;
    int gridSamples_ = 0;

    std::int64_t centreSample_ = 0;
    int hopSamples_ = 0;
    DftWindow window_ = DftWindow::hann;
    Spectra spectra_, spectraBefore_;
    std::vector<PeakTrack> tracks_;
    ChannelLinks links_;
    std::optional<std::int64_t> linkedAtSample_, notedOnset_;
    Floats cosines_, sines_;
};

} // namespace lapse::vocoder
