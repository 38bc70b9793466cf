#include "Players/Practice/Marks.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace lapse::players {
namespace {

using Place = std::pair<double, double>;

Place placeBetween(double startSeconds, double endSeconds) {
    const auto rounded = [](double seconds) { return std::round(std::max(0.0, seconds) * 1e6) / 1e6; };
    return {rounded(startSeconds), rounded(std::max(startSeconds, endSeconds))};
}

Place placeOf(const Mark& mark) {
    return {mark.startSeconds, mark.endSeconds};
}

} // namespace

std::size_t Marks::put(Mark mark) {
    std::tie(mark.startSeconds, mark.endSeconds) = placeBetween(mark.startSeconds, mark.endSeconds);
    auto slot = std::ranges::lower_bound(marks_, placeOf(mark), {}, placeOf);
    if (slot == marks_.end() || placeOf(*slot) != placeOf(mark))
        slot = marks_.emplace(slot);
    *slot = std::move(mark);
    return slot - marks_.begin();
}

std::optional<std::size_t> Marks::find(double startSeconds, double endSeconds) const {
    const auto found = std::ranges::find(marks_, placeBetween(startSeconds, endSeconds), placeOf);
    return found != marks_.end() ? std::optional<std::size_t>(found - marks_.begin()) : std::nullopt;
}

std::optional<std::size_t> Marks::find(const Loop& loop) const {
    return loop.on && loop.endSeconds > loop.startSeconds ? find(loop.startSeconds, loop.endSeconds)
                                                          : std::nullopt;
}

std::optional<std::size_t> Marks::next(int direction, const Loop& loop, double placeSeconds) const {
    if (marks_.empty())
        return std::nullopt;
    // Going back passes over a marker that has only just been played, as a CD player does.
    constexpr double justPlayedSeconds = 1, roundingSeconds = 0.001;
    const double fromSeconds = placeSeconds + (direction > 0 ? roundingSeconds : -justPlayedSeconds);
    std::ptrdiff_t index = std::ranges::upper_bound(marks_, fromSeconds, {}, &Mark::startSeconds) -
                           marks_.begin() - (direction > 0 ? 1 : 0);
    if (const std::optional<std::size_t> playing = find(loop))
        index = static_cast<std::ptrdiff_t>(*playing);
    const bool wantsLoop = std::ranges::any_of(marks_, &Mark::isLoop);
    do
        index = (index + direction + std::ssize(marks_)) % std::ssize(marks_);
    while (marks_[index].isLoop() != wantsLoop);
    return index;
}

std::string Marks::freeName(const std::string& stem) const {
    for (int number = 1;; ++number)
        if (std::string name = stem + ' ' + std::to_string(number);
            std::ranges::count(marks_, name, &Mark::name) == 0)
            return name;
}

void Marks::follow(const Marks& before, const Marks& after) {
    for (const Mark& old : before.marks_)
        if (const auto here = find(old.startSeconds, old.endSeconds);
            here && !after.find(old.startSeconds, old.endSeconds))
            remove(*here);
    for (Mark mark : after.marks_) {
        const auto was = before.find(mark.startSeconds, mark.endSeconds);
        const auto here = find(mark.startSeconds, mark.endSeconds);
        if (was && before.marks_[*was] == mark)
            continue;
        if (was && here && before.marks_[*was].name == mark.name)
            mark.name = marks_[*here].name;
        else if (was && here && before.marks_[*was].speed == mark.speed)
            mark.speed = marks_[*here].speed;
        put(mark);
    }
}

} // namespace lapse::players
