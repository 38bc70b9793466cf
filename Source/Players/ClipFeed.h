#pragma once

#include "Players/Clip.h"

#include <optional>
#include <span>

namespace lapse::players {

/// A clip from one starting point on, with its loop unrolled, so that the stretcher meets no seam.
/// It is silent before that point, and after the end if it does not loop. A reversed feed reads the clip's
/// mirror image, in which places are counted from the end.
class ClipFeed {
public:
    ClipFeed() = default;
    /// `startSample` is counted in the direction of play. A rest is silence between two passes.
    ClipFeed(const Clip& clip, const Loop& loop, std::int64_t startSample, bool reversed,
             std::int64_t restSamples = 0);

    /// The place in the clip that is reached `offsetSamples` after the start. A rest waits at the loop's
    /// start.
    [[nodiscard]] std::int64_t placeAt(std::int64_t offsetSamples) const;

    /// How often the loop's end has been reached by then.
    [[nodiscard]] std::int64_t passesAt(std::int64_t offsetSamples) const;

    /// The offset at which the loop next starts again, if it does.
    [[nodiscard]] std::optional<std::int64_t> returnAfter(std::int64_t offsetSamples) const;

    /// Whether the clip has in memory what the feed's first samples need.
    [[nodiscard]] bool isReady(const Clip& clip, std::int64_t samples) const;

    /// `clip` is the one that the feed was made for; it is mixed down or doubled to suit `channels`.
    void read(const Clip& clip, std::int64_t offsetSamples, int channel, int channels,
              std::span<float> out) const;

private:
    /// The place counted in the direction of play. In a rest it runs on past the loop's end.
    [[nodiscard]] std::int64_t travelAt(std::int64_t offsetSamples) const;

    std::int64_t clipSamples_ = 0;
    bool reversed_ = false;
    std::int64_t startSample_ = 0;
    SampleRange range_;
    bool loops_ = false;
    std::int64_t periodSamples_ = 0; ///< a pass and a rest
    std::int64_t seamSamples_ = 0;
    std::int64_t fadeInSamples_ = 0;
};

} // namespace lapse::players
