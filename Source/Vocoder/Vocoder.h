#pragma once

#include "Vocoder/Diffuser.h"
#include "Vocoder/Formants.h"
#include "Vocoder/GlideMeter.h"
#include "Vocoder/LevelKeeper.h"
#include "Vocoder/LongBand.h"
#include "Vocoder/PulseKeeper.h"
#include "Vocoder/Synthesis.h"

namespace lapse::vocoder {

/// What a frame is to sound like, apart from its place.
struct Colour {
    DftWindow window = DftWindow::hann;
    float pulsePull = 0;             ///< as PulseKeeper's strength
    double formantRatio = 1;         ///< multiplies the envelope's frequencies, before resampling
    std::optional<double> bandLimit; ///< nothing is left above this share of the band
};

/// Turns planned frames into stretched audio.
class Vocoder {
public:
    /// `keptSamples` of the output stay readable before the latest frame.
    void prepare(int frameSize, bool withLongBand, int channels, double sampleRateHz, int oversampling,
                 int keptSamples, const FrameTraits& traits);
    void reset(std::int64_t firstSample);

    /// The first frame after a reset must be a jump.
    void process(const FramePlan& plan, const Colour& colour, SpectrumSource& source);

    /// No later frame reaches below `sample`.
    void finishUpTo(std::int64_t sample) { synthesis_->finishUpTo(sample); }

    [[nodiscard]] const OverlapAdd& output() const { return synthesis_->output(); }

    /// As GlideMeter::rate, up to the latest frame.
    [[nodiscard]] double glideRate() const { return glideMeter_.rate(); }

private:
    void turnFrame(const FramePlan& plan, int shiftSamples, const Colour& colour, SpectrumSource& source);
    void applyColour(const Colour& colour);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    FrameTraits traits_ = realFrames;
    PhaseTracker main_;
    std::optional<LongBand> longBand_;
    std::optional<PulseKeeper> pulseKeeper_;
    transform::WindowBank windows_;
    Spectra turned_;
    std::int64_t lastLagSamples_ = 0;

    Formants formants_;
    GlideMeter glideMeter_;
    Diffuser diffuser_;
    LevelKeeper levelKeeper_;
    Floats gains_;
    std::vector<Floats> settled_; ///< how far each bin's level is already right, from 0 to 1

    std::optional<Synthesis> synthesis_;
};

} // namespace lapse::vocoder
