#pragma once

#include "Vocoder/Analysis/Unwindower.h"
#include "Vocoder/Voice/Diffuser.h"
#include "Vocoder/Voice/EnvelopeMatcher.h"
#include "Vocoder/Voice/LongBand.h"
#include "Vocoder/Voice/PulseAligner.h"

namespace lapse::vocoder {

/// What is done to a frame's spectrum, apart from stretching it.
struct Filtering {
    double formantRatio = 1;         ///< multiplies the envelope's frequencies, before resampling
    std::optional<double> bandLimit; ///< nothing is left above this share of the band
};

/// Turns analysed frames into stretched audio. `add` shows a frame's whole way.
class Voice {
public:
    /// `oversampling` and `keptSamples` are as for Synthesis.
    Voice(const Layout& layout, int oversampling, int keptSamples);

    /// The first frame after a reset must be a jump, centred on sample 0 of the stretched audio.
    void reset();

    void add(const Analysis& analysis, const FramePlan& plan, const Filtering& filtering);

    [[nodiscard]] const OverlapAdd& output() const { return matcher_.output(); }

private:
    /// Returns false if it had nothing to turn.
    bool turn(const Analysis& analysis, const FramePlan& plan, int shiftSamples);
    void moveFormants(const Analysis& analysis, double ratio);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    Layout layout_;
    std::int64_t lagSamples_ = 0; ///< of the latest frame behind the tape
    PhaseRotator rotator_;
    std::optional<LongBand> longBand_;
    PulseAligner pulseAligner_;
    Diffuser diffuser_;
    Spectra turned_;

    // For the input as it would be with its formants moved.
    transform::Spectrum moved_;
    Floats gains_;
    Unwindower unwindower_;
    std::vector<Floats> movedSamples_;

    Draft draft_;
    EnvelopeMatcher matcher_;
};

} // namespace lapse::vocoder
