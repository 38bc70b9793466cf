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
    /// `keptSamples` of the output stay readable before the latest frame.
    void prepare(int frameSize, bool withLongBand, int channels, double sampleRateHz, int keptSamples);
    void reset(std::int64_t firstSample);

    /// The first frame after a reset must be a jump.
    void process(const FramePlan& plan, const Colour& colour, SpectrumSource& source);

    /// No later frame reaches below `sample`.
    void finishUpTo(std::int64_t sample) { output_.finishUpTo(sample); }

    [[nodiscard]] const OverlapAdd& output() const { return output_; }

private:
    void turnFrame(const FramePlan& plan, int shiftSamples, DftWindow window, SpectrumSource& source);
    void applyColour(const Colour& colour);
    void synthesise(const FramePlan& plan, std::int64_t startSample);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    PhaseTracker main_;
    std::optional<LongBand> longBand_;
    transform::WindowBank windows_;
    Spectra turned_;
    std::int64_t lastLagSamples_ = 0;

    Formants formants_;
    Diffuser diffuser_;
    LevelKeeper levelKeeper_;
    Floats gains_;
    Floats settled_; ///< how far each bin's level is already right, from 0 to 1

    std::optional<transform::SplitFft> toTime_;
    OverlapAdd output_;
};

} // namespace lapse::vocoder
