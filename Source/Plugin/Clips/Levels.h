#pragma once

#include "Players/ClipLength.h"

#include <mutex>
#include <span>
#include <vector>

namespace lapse::plugin {

/// How far some audio swings, over all of its channels.
struct Extent {
    float low = 0, high = 0, power = 0;
};

[[nodiscard]] Extent extentOf(std::span<const float> values);

/// A summary from which any part of a recording is quick to draw. It fills in while that is decoded.
class Levels {
public:
    Levels(int channels, std::int64_t expectedSamples);

    /// The finest detail. It grows with the length, to bound the memory.
    const std::int64_t blockSamples;

    void setPage(std::int64_t page, std::span<const float> interleaved);

    /// What has not been decoded counts as silence.
    [[nodiscard]] Extent over(players::SampleRange range) const;

    [[nodiscard]] float loudest() const { return loudest_; }

    /// Changes with each page.
    [[nodiscard]] std::int64_t revision() const { return revision_; }

private:
    int channels_;
    mutable std::mutex mutex_;
    std::vector<Extent> blocks_;
    std::atomic<float> loudest_ = 0;
    std::atomic<std::int64_t> revision_ = 0;
};

} // namespace lapse::plugin
