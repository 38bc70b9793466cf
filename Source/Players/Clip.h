#pragma once

#include "Players/Controls.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace lapse::players {

/// Samples `start` up to, but not including, `end`.
struct SampleRange {
    std::int64_t start = 0;
    std::int64_t end = 0;

    [[nodiscard]] std::int64_t length() const { return end - start; }
};

/// Audio in memory, mono or stereo. It does not change once it is shared.
struct Clip {
    double sampleRateHz = 0;
    std::vector<std::vector<float>> channels;
    std::uint32_t serial = 0; ///< tells one clip from the next; the same at every sample rate

    [[nodiscard]] std::int64_t samples() const { return channels.empty() ? 0 : std::ssize(channels.front()); }
    [[nodiscard]] double seconds() const { return static_cast<double>(samples()) / sampleRateHz; }

    /// What `loop` covers of this clip: all of it if the loop is off, empty or past the end.
    [[nodiscard]] SampleRange rangeOf(const Loop& loop) const {
        const auto sampleAt = [this](double timeSeconds) {
            return static_cast<std::int64_t>(
                std::llround(std::clamp(timeSeconds, 0.0, seconds()) * sampleRateHz));
        };
        const SampleRange range{sampleAt(loop.startSeconds), sampleAt(loop.endSeconds)};
        return loop.on && range.length() > 0 ? range : SampleRange{0, samples()};
    }

    /// The same, counted from the clip's end if it is `reversed`.
    [[nodiscard]] SampleRange rangeOf(const Loop& loop, bool reversed) const {
        const SampleRange range = rangeOf(loop);
        return reversed ? SampleRange{samples() - range.end, samples() - range.start} : range;
    }
};

} // namespace lapse::players
