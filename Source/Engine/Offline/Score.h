#pragma once

#include "Engine/Playback/ReadHead.h"

#include <lapse/Renderer.h>

namespace lapse::engine {

/// The speed and pitch of an offline render at every moment, from its ratios and its maps.
class Score {
public:
    /// Throws std::invalid_argument for ratios or maps outside `limits`.
    explicit Score(const RenderSettings& settings);

    [[nodiscard]] Cue cueAt(double outputSample) const;
    [[nodiscard]] std::int64_t outputFrameFor(std::int64_t inputFrame) const;

private:
    using Anchors = std::vector<TimeAnchor>;

    /// What is added to the pitch around a short loop, to make its length a whole number of samples.
    struct Retuning {
        double semitones = 0;
        double centreSample = 0, reachSamples = 0, glideSamples = 1; ///< of the output

        [[nodiscard]] double semitonesAt(double outputSample) const;
    };

    void pinLoop(const Loop& loop, double sampleRateHz);

    /// Output samples per input sample, from `anchor` on.
    [[nodiscard]] double ratioAfter(Anchors::const_iterator anchor) const;

    double timeRatio_;
    double pitchSemitones_;
    Anchors anchors_;
    std::vector<PitchChange> pitchChanges_;
    Retuning retuning_;
};

} // namespace lapse::engine
