#pragma once

#include <lapse/Settings.h>

#include <cstdint>
#include <vector>

namespace lapse::engine {

/// The recent settings of a stream against its output's time, and the integral of the speed.
class Course {
public:
    struct Settings {
        double speed = 1;
        double pitchSemitones = 0;
        Voices voices{};

        bool operator==(const Settings&) const = default;
    };

    /// A stretch of time in which they stand still.
    struct Leg {
        std::int64_t firstSample = 0;
        double firstDistance = 0; ///< the integral up to `firstSample`
        Settings settings{};

        [[nodiscard]] double distanceAt(double sample) const {
            return firstDistance + settings.speed * (sample - static_cast<double>(firstSample));
        }
    };

    /// Remembers at least `samples`, even if each has a leg of its own.
    explicit Course(int samples) : legs_(samples + 1) {}

    /// Begins again with one leg, which also covers all earlier time.
    void restart(const Leg& first);

    /// The leg that would be in force from `sample` on. It is the last one if nothing changes, so that the
    /// rounding of the integral does not depend on how often this is asked.
    [[nodiscard]] Leg legFrom(std::int64_t sample, const Settings& settings) const;

    /// Takes what `legFrom` gave.
    void follow(const Leg& next);

    [[nodiscard]] const Leg& legAt(double sample) const;

private:
    [[nodiscard]] const Leg& leg(std::int64_t index) const { return legs_[index % std::ssize(legs_)]; }

    std::vector<Leg> legs_;
    std::int64_t lastIndex_ = 0;
};

} // namespace lapse::engine
