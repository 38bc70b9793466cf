#pragma once

#include "Players/Controls.h"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace lapse::players {

/// Samples `start` up to, but not including, `end`.
struct SampleRange {
    std::int64_t start = 0;
    std::int64_t end = 0;

    [[nodiscard]] std::int64_t length() const { return end - start; }
};

/// How long a clip is. Until its file has been decoded that is only a claim, which may be corrected.
class ClipLength {
public:
    ClipLength(double rateHz, std::int64_t samples) : sampleRateHz(rateHz), samples_(samples) {}

    const double sampleRateHz;

    [[nodiscard]] std::int64_t samples() const { return samples_; }
    [[nodiscard]] double seconds() const { return static_cast<double>(samples()) / sampleRateHz; }

    /// The nearest sample within the clip, or its end.
    [[nodiscard]] std::int64_t sampleAt(double timeSeconds) const {
        return std::llround(std::clamp(timeSeconds, 0.0, seconds()) * sampleRateHz);
    }

    /// What `loop` covers of this clip: all of it if the loop is off, empty or past the end.
    [[nodiscard]] SampleRange rangeOf(const Loop& loop) const {
        const SampleRange range{sampleAt(loop.startSeconds), sampleAt(loop.endSeconds)};
        return loop.on && range.length() > 0 ? range : SampleRange{0, samples()};
    }

    /// The same, counted from the clip's end if it is `reversed`.
    [[nodiscard]] SampleRange rangeOf(const Loop& loop, bool reversed) const {
        const SampleRange range = rangeOf(loop);
        const std::int64_t end = samples();
        return reversed ? SampleRange{end - range.end, end - range.start} : range;
    }

protected:
    void setSamples(std::int64_t samples) { samples_ = samples; }

private:
    std::atomic<std::int64_t> samples_;
};

} // namespace lapse::players
