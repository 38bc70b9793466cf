#pragma once

#include "Engine/Playback/ReadHead.h"

#include <algorithm>

namespace lapse::engine {

/// A head's latest cues. A head must be asked in order of time, but each voice plans its own frames. So only
/// the one that is furthest ahead asks, and the others read here.
class CueLog {
public:
    void reset() { count_ = 0; }

    /// Asks the head if `outputSample` is later than all before it, and otherwise interpolates.
    Cue cueAt(double outputSample, ReadHead& head);

    struct Entry {
        double outputSample = 0;
        Cue cue;
    };

    /// Entries count from the reset. Only the latest few hundred are kept.
    [[nodiscard]] std::int64_t count() const { return count_; }
    [[nodiscard]] std::int64_t oldest() const {
        return std::max<std::int64_t>(0, count_ - std::ssize(entries_));
    }
    [[nodiscard]] const Entry& operator[](std::int64_t index) const {
        return entries_[index % std::ssize(entries_)];
    }

private:
    std::array<Entry, 512> entries_{};
    std::int64_t count_ = 0;
};

} // namespace lapse::engine
