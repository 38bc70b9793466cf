#pragma once

#include "Vocoder/Flatness.h"
#include "Vocoder/PhaseTracker.h"

#include <random>

namespace lapse::vocoder {

/// A stretch makes the chance peaks of noise last, until they ring as tones, and repeats a frozen click as a
/// buzz. In bands that are like noise, this moves the peaks about and gives each bin a new phase, at random
/// in every frame.
class Diffuser {
public:
    void prepare(int frameSize, const FrameTraits& traits);
    void reset();

    /// Scatters `turned`, by more the longer the stretch, and keeps its power. Bins where a channel's
    /// `settled` is 1 are left alone; for the others it is raised to the share of their power that was
    /// scattered.
    void scatter(const PhaseTracker& frame, std::span<Floats> settled, const FramePlan& plan,
                 Spectra& turned);

private:
    struct Recipe {
        float speed = 1;     ///< of the tape against the stretched audio
        float keptShare = 1; ///< of the power of frames with random phases
        const float* randomTurns = nullptr;
    };

    void scatterChannel(const PeakTrack& peaks, const Recipe& recipe, Floats& settled,
                        transform::Spectrum& turned);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    Flatness flatness_;
    int frameBands_ = 0;
    float windowPower_ = 0;
    std::minstd_rand random_; ///< the standard fixes its sequence, so renders repeat
    std::vector<float> randomTurns_;
    Floats angles_, gains_, cosines_, sines_;
};

} // namespace lapse::vocoder
