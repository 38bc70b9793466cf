#pragma once

#include "Vocoder/Diffuser.h"
#include "Vocoder/Formants.h"
#include "Vocoder/LevelKeeper.h"
#include "Vocoder/LongBand.h"
#include "Vocoder/OverlapAdd.h"

namespace lapse::vocoder {

/// What a frame is to sound like, apart from its place.
struct Colour {
    DftWindow window = DftWindow::hann;
    double formantRatio = 1; ///< multiplies the envelope's frequencies, before resampling
    double bandLimit = 1;    ///< nothing is left above this share of the band
};

/// Turns planned frames into stretched audio.
class Vocoder {
public:
    void prepare(int frameSize, int resolutions, int channels, double sampleRateHz);
    void reset(std::int64_t firstSample);

    /// The first frame after a reset must be a jump.
    void process(const FramePlan& plan, const Colour& colour, SpectrumSource& source);

    /// No later frame reaches below `sample`.
    void finishUpTo(std::int64_t sample) { output_.finishUpTo(sample); }

    [[nodiscard]] const OverlapAdd& output() const { return output_; }

private:
    void turnFrame(const FramePlan& plan, DftWindow window, SpectrumSource& source);
    void applyGains(const Colour& colour);
    void synthesise(const FramePlan& plan, std::int64_t startSample);

    PhaseTracker main_;
    std::vector<LongBand> longBands_;
    transform::WindowBank windows_;
    Spectra turned_;
    std::int64_t lastLagSamples_ = 0;

    Formants formants_;
    Diffuser diffuser_;
    LevelKeeper levelKeeper_;
    Floats gains_;

    std::unique_ptr<transform::InverseRealFft> toTime_;
    OverlapAdd output_;
};

} // namespace lapse::vocoder
