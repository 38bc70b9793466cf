#pragma once

#include "Engine/Geometry.h"
#include "Engine/Playback/ReadHead.h"
#include "Engine/Playback/Resampler.h"
#include "Vocoder/FramePlan.h"
#include "Vocoder/OnsetDetector.h"

namespace lapse::engine {

/// Follows a read head, and decides frame by frame where the vocoder reads and writes.
class FramePlanner {
public:
    struct Step {
        vocoder::FramePlan frame;
        Resampler::Knot knot;
        std::int64_t nextFrameStartSample = 0; ///< the stretched audio is finished up to here
        std::int64_t recordedSamples = 0;      ///< how much of the tape the frame may use
    };

    /// The first frame is centred on `firstOutputSample`.
    void prepare(const Geometry& geometry, int firstOutputSample);
    void reset();

    /// Plans the frame that `outputSample` is waiting for. `glideRate` is the vocoder's.
    Step next(ReadHead& head, std::int64_t outputSample, const vocoder::OnsetDetector& onsets,
              double glideRate);

    /// How far around a head's place the planner may read.
    [[nodiscard]] static int reachSamples(const Geometry& geometry);

private:
    [[nodiscard]] Cue follow(ReadHead& head);
    [[nodiscard]] std::optional<vocoder::SeamApproach>
    approachTo(std::span<const Seam> seams, std::int64_t tapeSample, double holdSamples) const;
    void chooseNextWindow(double speed, double gapSamples, double glideRate);
    [[nodiscard]] double wantedHalfSamples(double speed) const;

    Geometry geometry_;
    int firstOutputSample_ = 0;
    bool started_ = false;
    Resampler::Knot knot_;
    std::int64_t tapeSample_ = 0;
    std::uint32_t take_ = 0;
    int hopSamples_ = 0, halfSamples_ = 0; ///< of the next frame
};

} // namespace lapse::engine
