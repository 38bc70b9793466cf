#pragma once

#include "Transform/Fft.h"
#include "Transform/WindowBank.h"
#include "Vocoder/Flatness.h"
#include "Vocoder/PhaseTracker.h"

#include <memory>

namespace lapse::vocoder {

/// The low band under a window of twice the length, for the partials that the shorter window cannot
/// tell apart. There is no crossover. The long frame is turned, then cut down to the shorter window,
/// and replaces the shorter frame peak by peak wherever its spectrum is the less flat of the two.
/// The loser takes over the winner's angles, so a partial can change sides without a step in phase.
class LongBand {
public:
    void prepare(int resolution, int frameSize, int channels, double sampleRateHz, double leastBandHz);
    void reset();

    [[nodiscard]] PhaseTracker& tracker() { return tracker_; }
    [[nodiscard]] Spectra& turned() { return turned_; }
    [[nodiscard]] const transform::WindowBank& windows() const { return windows_; }

    /// `shorterTurned` holds `shorter` turned by its angles, as `turned()` does for this band.
    void mergeInto(PhaseTracker& shorter, const transform::WindowBank& shorterWindows, Spectra& shorterTurned,
                   const FramePlan& plan);

    /// Whether the last merge gave this bin of the shorter frame to the long window.
    [[nodiscard]] bool holds(int shorterBin) const {
        return shorterBin < usableBins_ && held_[shorterBin] != 0;
    }

    bool isTop = true;

private:
    void choosePeaks(const PhaseTracker& shorter, const FramePlan& plan);
    void shareAngles(PhaseTracker& shorter);
    void cutDown(const transform::Spectrum& spectrum, int firstSample, transform::Spectrum& shorter);

    PhaseTracker tracker_;
    transform::WindowBank windows_;
    Spectra turned_;
    int decimation_ = 1;
    int usableBins_ = 0; ///< of the shorter frame

    Flatness longFlatness_, shortFlatness_;
    std::vector<float> advantage_;
    std::vector<std::uint8_t> held_;

    std::unique_ptr<transform::InverseRealFft> toTime_;
    std::unique_ptr<transform::RealFft> toShorter_;
    Floats taper_;
};

} // namespace lapse::vocoder
