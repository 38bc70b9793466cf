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

    void pinLoop(const Loop& loop, double sampleRateHz);

    /// Output samples per input sample, from `anchor` on.
    [[nodiscard]] double ratioAfter(Anchors::const_iterator anchor) const;

    double timeRatio_;
    double pitchSemitones_;
    Anchors anchors_;
    std::vector<PitchChange> pitchChanges_;
};

} // namespace lapse::engine
