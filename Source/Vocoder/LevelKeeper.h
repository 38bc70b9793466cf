#pragma once

#include "Vocoder/PhaseTracker.h"

namespace lapse::vocoder {

/// Overlapping frames of a steady tone add in phase, but those of noise partly cancel, so a plain
/// vocoder loses noise, cymbals and reverberation. The loss is foretold by how far each bin is turned
/// from where its own frequency would have taken it, and is made up in bands of a vector's width.
/// Short grains lose it another way: turning moves it from the middle of the frame, which is measured.
/// The shared angles follow the louder of a stereo pair's mid and side, so the other loses more; each
/// has its own gain, or the image would narrow.
class LevelKeeper {
public:
    void prepare(int bins, int channels, bool shortGrains);
    void reset();

    /// Raises `turned`, which is `frame` turned by its angles. Bins where `exempt` is 1 lose nothing.
    void restore(const PhaseTracker& frame, std::span<const float> exempt, const FramePlan& plan,
                 int shiftSamples, Spectra& turned);

private:
    /// A channel, or the mid or the side.
    struct Part {
        std::vector<float> powers, mismatches, gains;
    };

    /// The share of power that is lost, as a line in the mean of 1 - cos(mismatch).
    struct LossModel {
        float perMismatch = 0, harmlessMismatch = 0;
    };

    [[nodiscard]] LossModel lossModelFor(const FramePlan& plan, int shiftSamples, int frameSize) const;
    void measureMiddles(const Spectra& frame, const Spectra& turned, std::size_t first, std::size_t second,
                        float secondSign, std::span<const float> exempt);
    void updateGains(Part& part, float memory, const LossModel& loss);
    void tieUnrelatedChannels();

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    std::vector<Part> parts_;
    std::vector<float> framePowers_, frameMismatches_;
    Floats lastAngles_;
    bool shortGrains_ = false, measuring_ = false;
};

} // namespace lapse::vocoder
