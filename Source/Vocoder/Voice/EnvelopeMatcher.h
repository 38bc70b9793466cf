#pragma once

#include "Vocoder/Voice/BandMatcher.h"
#include "Vocoder/Voice/Diffuser.h"
#include "Vocoder/Voice/Draft.h"
#include "Vocoder/Voice/Synthesis.h"

namespace lapse::vocoder {

/// Gives each band of the ear its envelope back. Frames that have been turned apart beat and cancel where
/// they overlap, and a long window smears what changes within it. So this second pass reads the draft in
/// frames of half the length, and brings each ErbBand to the level that the input has at the same moment.
/// Steady partials are spared: their beats are right as they are, though not where the input has them.
class EnvelopeMatcher {
public:
    /// `oversampling` and `keptSamples` are as for Synthesis.
    EnvelopeMatcher(const Layout& layout, int oversampling, int keptSamples);
    void reset(std::int64_t firstSample);

    struct Input {
        const Analysis& analysis;
        std::span<const Floats> samples; ///< in place of the analysis's, if not empty
        const Diffuser& diffuser;
        bool unturned = false;           ///< the draft's latest frame is the input's own
        std::optional<double> bandLimit; ///< nothing is to be left above this share of the band
    };

    /// Follows the draft up to the frame that was added last, and finishes the output as far as its plan
    /// allows.
    void follow(Draft& draft, const FramePlan& plan, const Input& input);

    [[nodiscard]] const OverlapAdd& output() const { return synthesis_.output(); }

private:
    /// A frame of the second pass.
    struct Step {
        std::int64_t stretchedSample = 0;
        int analysisHalfSamples = 0;
        Halves halves;
        bool corrects = false, compares = false;
    };

    [[nodiscard]] int analysisHalfFor(const FramePlan& plan, const Analysis& analysis) const;
    void measureInput(std::int64_t tapeSample, const Input& input);
    void play(Draft& draft, std::optional<double> bandLimit);

    const transform::TransformKernels* transformKernels_ =
        &transform::kernelsFor<transform::TransformKernels>();
    int frameSize_;
    double leastWindowShare_, leastHopPerHalf_, mostHopPerHalf_;
    BandMatcher bands_;
    transform::SplitFft fft_;
    HannWindow window_;
    Spectra spectra_;
    Synthesis synthesis_;

    Step step_;
    bool waiting_ = false; ///< `step_` is planned, but waits for the draft's next frame
    std::optional<FramePlan> lastPlan_;
    std::optional<std::int64_t> comparedSample_; ///< where the gains in use were found
};

} // namespace lapse::vocoder
