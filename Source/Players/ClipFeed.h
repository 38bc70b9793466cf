#pragma once

#include "Players/Clip.h"

#include <span>

namespace lapse::players {

/// A clip from one starting point on, with its loop unrolled, so that the stretcher meets no seam.
/// It is silent before that point, and after the end if it does not loop. A reversed feed reads the clip's
/// mirror image, in which places are counted from the end.
class ClipFeed {
public:
    ClipFeed() = default;
    /// `startSample` is counted in the direction of play.
    ClipFeed(const Clip& clip, const Loop& loop, std::int64_t startSample, bool reversed);

    /// The place in the clip that is reached `offsetSamples` after the start.
    [[nodiscard]] std::int64_t placeAt(std::int64_t offsetSamples) const;

    /// `clip` is the one that the feed was made for; it is mixed down or doubled to suit `channels`.
    void read(const Clip& clip, std::int64_t offsetSamples, int channel, int channels,
              std::span<float> out) const;

private:
    /// The same place, counted in the direction of play.
    [[nodiscard]] std::int64_t travelAt(std::int64_t offsetSamples) const;

    std::int64_t clipSamples_ = 0;
    bool reversed_ = false;
    std::int64_t startSample_ = 0;
    SampleRange range_;
    bool loops_ = false;
    std::int64_t seamSamples_ = 0;
    std::int64_t fadeInSamples_ = 0;
};

} // namespace lapse::players
