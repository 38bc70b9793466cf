#include "Engine/Realtime/Course.h"

#include <algorithm>

namespace lapse::engine {

void Course::restart(const Leg& first) {
    legs_.front() = first;
    lastIndex_ = 0;
}

Course::Leg Course::legFrom(std::int64_t sample, const Settings& settings) const {
    const Leg& last = leg(lastIndex_);
    if (settings == last.settings)
        return last;
    return {sample, last.distanceAt(static_cast<double>(sample)), settings};
}

void Course::follow(const Leg& next) {
    if (next.settings != leg(lastIndex_).settings)
        legs_[++lastIndex_ % std::ssize(legs_)] = next;
}

const Course::Leg& Course::legAt(double sample) const {
    std::int64_t first = std::max<std::int64_t>(0, lastIndex_ + 1 - std::ssize(legs_));
    for (std::int64_t last = lastIndex_; first < last;) {
        const std::int64_t middle = (first + last + 1) / 2;
        if (static_cast<double>(leg(middle).firstSample) <= sample)
            first = middle;
        else
            last = middle - 1;
    }
    return leg(first);
}

} // namespace lapse::engine
