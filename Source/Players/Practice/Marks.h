#pragma once

#include "Players/Controls.h"

#include <optional>
#include <string>
#include <vector>

namespace lapse::players {

/// A named place in a clip: a marker, or a loop with the speed that it was last played at.
struct Mark {
    std::string name; ///< UTF-8
    double startSeconds = 0;
    double endSeconds = 0; ///< at the start, for a marker
    double speed = 1;

    [[nodiscard]] bool isLoop() const { return endSeconds > startSeconds; }
    bool operator==(const Mark&) const = default;
};

/// A clip's marks in order of time, one to a place. Times are kept to a microsecond, as they are saved.
class Marks {
public:
    [[nodiscard]] const std::vector<Mark>& all() const { return marks_; }

    /// Replaces any mark at the same place. Returns its index.
    std::size_t put(Mark mark);
    void remove(std::size_t index) { marks_.erase(marks_.begin() + static_cast<std::ptrdiff_t>(index)); }

    [[nodiscard]] std::optional<std::size_t> find(double startSeconds, double endSeconds) const;

    /// The loop that is being played, if it is one of these.
    [[nodiscard]] std::optional<std::size_t> find(const Loop& loop) const;

    /// The next loop in a `direction` of 1 or -1, round the ends. With no loops, the next marker.
    [[nodiscard]] std::optional<std::size_t> next(int direction, const Loop& loop, double placeSeconds) const;

    /// "Loop 3", for the stem "Loop", if 1 and 2 are taken.
    [[nodiscard]] std::string freeName(const std::string& stem) const;

    /// Makes here the changes that lead from one list to another, and leaves all else as it is.
    void follow(const Marks& before, const Marks& after);

    bool operator==(const Marks&) const = default;

private:
    std::vector<Mark> marks_;
};

} // namespace lapse::players
