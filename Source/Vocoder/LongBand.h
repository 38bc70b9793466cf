#pragma once

#include "Transform/SplitFft.h"
#include "Transform/WindowBank.h"
#include "Vocoder/PhaseTracker.h"

namespace lapse::vocoder {

/// The low band under a window of twice the length, for the partials that the main window cannot
/// tell apart. There is no crossover. The long frame is turned, then cut down to the main window, and
/// replaces the main frame peak by peak wherever its magnitudes hold still. The loser takes over the
/// winner's angles, so a partial can change sides without a step in phase.
class LongBand {
public:
    LongBand(int mainFrameSize, int channels, double sampleRateHz, const FrameTraits& traits);
    void reset();

    /// The long band is the lowest 1 / `decimationFor` of the whole.
    [[nodiscard]] static int decimationFor(int mainFrameSize, double sampleRateHz);

    [[nodiscard]] PhaseTracker& tracker() { return tracker_; }

    /// Decides which of the main frame's peaks the long window is to take.
    void choosePeaks(const PhaseTracker& main, bool jumped);

    /// `mainTurned` holds `main` turned by its angles, and `mainWindow` is its analysis window.
    void mergeInto(PhaseTracker& main, std::span<const float> mainWindow, Spectra& mainTurned);

    /// 1 for each bin of the main frame that was given to the long window, else 0.
    [[nodiscard]] std::span<const float> held(int channel) const { return held_[channel]; }

private:
    [[nodiscard]] float restlessnessAround(const PeakTrack& peaks, int cell) const;
    void shareAngles(PeakTrack& main, int channel);
    void cutDown(int channel, int firstSample, transform::Spectrum& main);

    float mostHeldRestlessness_;
    int decimation_;
    int bins_;
    int usableBins_; ///< of the main frame
    PhaseTracker tracker_;
    transform::WindowBank windows_;
    Spectra turned_;

    std::vector<Floats> restlessness_, held_; ///< for each channel

    transform::SplitFft toTime_, toMain_;
    transform::Spectrum cut_;
    Floats taper_;
};

} // namespace lapse::vocoder
