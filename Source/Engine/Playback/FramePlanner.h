#pragma once

#include "Engine/Geometry.h"
#include "Engine/Playback/Landmarks.h"
#include "Engine/Playback/Resampler.h"
#include "Vocoder/FramePlan.h"

namespace lapse::engine {

/// Follows the cues, and decides frame by frame where a voice reads and writes.
class FramePlanner {
public:
    struct Step {
        vocoder::FramePlan frame;
        Resampler::Knot knot;
        double cueSample = 0;
    };

    explicit FramePlanner(const Geometry& geometry) : geometry_(geometry) {}

    /// The first frame is centred on `outputSample`.
    void start(double outputSample);

    /// The moment of the output whose cue the next frame needs.
    [[nodiscard]] double nextCueSample() const { return knot_.outputSample + hopSamples_ / knot_.pitchRatio; }

    /// `glideRate` is that of the latest analysis.
    Step next(const Cue& cue, const Landmarks& landmarks, double glideRate);

    /// How far around a head's place the planner may read.
    [[nodiscard]] static int reachSamples(const Geometry& geometry);

private:
    void moveKnot(const Cue& cue);
    [[nodiscard]] vocoder::Halves halvesWithin(const vocoder::FramePlan& frame, double plainSample) const;
    [[nodiscard]] std::optional<vocoder::SeamApproach>
    approachTo(std::span<const Seam> seams, std::int64_t tapeSample, double holdSamples) const;
    void chooseNextWindow(double speed, double gapSamples, double glideRate);
    [[nodiscard]] double holdSamplesAt(double speed) const;
    [[nodiscard]] double wantedHopSamples(double speed) const;
    [[nodiscard]] double wantedHalfSamples(double speed) const;

    Geometry geometry_;
    bool started_ = false;
    Resampler::Knot knot_;
    std::int64_t tapeSample_ = 0;
    std::uint32_t take_ = 0;
    int hopSamples_ = 0, halfSamples_ = 0; ///< of the next frame
    int lastAfterSamples_ = 0;
};

} // namespace lapse::engine
