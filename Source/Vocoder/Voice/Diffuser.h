#pragma once

#include "Vocoder/Analysis/Analysis.h"
#include "Vocoder/Analysis/Flatness.h"
#include "Vocoder/FramePlan.h"

#include <random>

namespace lapse::vocoder {

/// A stretch makes the chance peaks of noise last, until they ring as tones, and repeats a frozen click as a
/// buzz. In bands that are like steady noise, this moves the peaks about and gives each bin a new phase, at
/// random in every frame.
class Diffuser {
public:
    explicit Diffuser(const Layout& layout);
    void reset();

    /// Scatters `turned`, by more the longer the stretch, and keeps its power. Steady bins are left alone.
    void scatter(const Analysis& analysis, const FramePlan& plan, Spectra& turned);

    /// Noise fills only part of a forecast frame, and all of it once scattered. This raises the input's
    /// `spectra`, of half the frame size, by as much, so that the two compare.
    void allowForSpreading(Spectra& spectra) const;

private:
    struct Recipe {
        float speed = 1;     ///< of the tape against the stretched audio
        float keptShare = 1; ///< of the power of frames with random phases
        const float* randomTurns = nullptr;
    };

    void findNoise(const Analysis& analysis, int channel, float newShare);
    void scatterChannel(const Analysis& analysis, int channel, const Recipe& recipe,
                        transform::Spectrum& turned);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    Layout layout_;
    int lowBands_;
    Flatness flatness_;
    std::minstd_rand random_; ///< the standard fixes its sequence, so renders repeat
    std::vector<float> randomTurns_;
    Floats angles_, gains_, cosines_, sines_;
    bool watching_ = false, scattered_ = false;

    struct Band {
        float meanPower = 0;
        float noisiness = 0;      ///< from 0 to 1
        float scatteredShare = 0; ///< of the power
    };
    std::vector<std::vector<Band>> bands_; ///< for each channel
};

} // namespace lapse::vocoder
