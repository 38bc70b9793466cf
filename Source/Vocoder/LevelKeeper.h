#pragma once

#include "Vocoder/PhaseTracker.h"

namespace lapse::vocoder {

/// Overlapping frames of a steady tone add in phase, but those of noise partly cancel, so a plain vocoder
/// loses noise, cymbals and reverberation. The loss is foretold by how far each bin is turned from where its
/// own frequency would have taken it, and is made up in bands of a vector's width. Short grains lose it
/// another way: turning moves it away from the middle of the frame, and that is measured.
///
/// The angles of a linked stereo pair follow the louder of its mid and side, so the other loses more. There
/// each has its own gain, or the image would narrow.
class LevelKeeper {
public:
    void prepare(int bins, int channels, bool shortGrains);
    void reset();

    /// Raises `turned`, which is `frame` turned by its angles. Bins where a channel's `exempt` is 1 lose
    /// nothing.
    void restore(const PhaseTracker& frame, std::span<const Floats> exempt, const FramePlan& plan,
                 int shiftSamples, Spectra& turned);

private:
    /// A channel, or in the linked bands of a stereo pair the mid or the side.
    struct Part {
        std::vector<float> otherGains; ///< of the other channel, in this part: 0, 1 or -1
        std::vector<float> powers, losses, gains;
        Floats lastAngles;
    };

    /// The share of power that is lost, as a line in the share that is measured.
    struct LossModel {
        float slope = 0, harmlessShare = 0, leastKeptShare = 0.2F;
    };

    [[nodiscard]] LossModel lossModelFor(const FramePlan& plan, int shiftSamples, int frameSize) const;
    [[nodiscard]] int otherChannel(int channel) const { return parts_.size() == 2 ? 1 - channel : channel; }
    void findLinkedBands(const PhaseTracker& frame);
    void measureMismatches(const PhaseTracker& frame, int channel, const Floats& exempt, int shiftSamples);
    void measureMiddles(const Spectra& frame, const Spectra& turned, int channel, const Floats& exempt);
    void updateGains(Part& part, float memory, const LossModel& loss);
    void raiseStereo(Spectra& turned);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int paddedBins_ = 0;
    std::vector<Part> parts_;
    std::vector<float> framePowers_, frameLosses_, crossGains_;
    bool shortGrains_ = false, measuring_ = false;
};

} // namespace lapse::vocoder
