#include "Players/HostPosition.h"
#include "Plugin/TempoMap.h"

#include <catch2/catch.hpp>

namespace lapse::rig {
namespace {

enum class Dialect : std::uint8_t { whole, ardour7Vst3, ardour8Vst3, ardourLv2, beatsOnly, secondsAndBar };

/// Plays a song to a HostPosition in one host's words.
class Conductor {
public:
    static constexpr double blockSeconds = 1000.0 / 48000;

    Conductor(Dialect dialect, TempoMap map) : dialect_(dialect), map_(std::move(map)) {}

    /// Returns how far, in beats, the place in the bar was ever from the truth.
    double play(double fromSeconds, double toSeconds) {
        double worstBeats = 0;
        for (int block = 0; fromSeconds + block * blockSeconds < toSeconds; ++block) {
            const double seconds = fromSeconds + block * blockSeconds;
            const TempoMap::Place place = map_.at(seconds);
            const bool sparse = dialect_ == Dialect::ardourLv2 || dialect_ == Dialect::secondsAndBar;
            if (!sparse || std::abs(seconds - nextSeconds_) > 1e-6 || place.section.firstBar != section_)
                position_.hear(reportAt(seconds, place));
            const players::Transport& heard = position_.transport();
            REQUIRE((heard.playing && heard.beatsPerBar == place.section.barBeats()));
            const double offBeats = heard.beats - heard.barStartBeats - place.beatsIntoBar;
            worstBeats = std::max(worstBeats, std::abs(std::remainder(offBeats, heard.beatsPerBar)));
            beatsError = heard.beats - place.beats();
            position_.advance(blockSeconds);
            nextSeconds_ = seconds + blockSeconds;
            section_ = place.section.firstBar;
        }
        return worstBeats;
    }

    /// Where the block after the last would begin.
    [[nodiscard]] double nextSeconds() const { return nextSeconds_; }

    double beatsError = 0; ///< in the last block

private:
    [[nodiscard]] players::HostReport reportAt(double seconds, const TempoMap::Place& place) const {
        players::HostReport report{true, place.section.beatsPerMinute, place.section.barBeats(), seconds};
        if (dialect_ == Dialect::ardourLv2 || dialect_ == Dialect::secondsAndBar)
            report.bar = place.bar;
        else
            report.beats = place.beats();
        if (dialect_ == Dialect::whole)
            report.barStartBeats = place.barStartBeats;
        else if (dialect_ == Dialect::ardour7Vst3 || dialect_ == Dialect::ardour8Vst3)
            report.barStartBeats = 4 * (place.bar + (dialect_ == Dialect::ardour7Vst3 ? 1 : 0));
        else if (dialect_ == Dialect::ardourLv2)
            report.beatsIntoBar = place.beatsIntoBar;
        else if (dialect_ == Dialect::beatsOnly)
            report.seconds.reset();
        return report;
    }

    Dialect dialect_;
    TempoMap map_;
    players::HostPosition position_;
    double nextSeconds_ = -1;
    int section_ = -1;
};

TempoMap changingSong() {
    return {{{0, 113, 4, 4}, {2, 113, 3, 4}, {5, 141, 7, 8}, {8, 87, 5, 4}, {11, 87, 4, 4}, {14, 160, 4, 4}}};
}

TEST_CASE("bar lines are found in every host's words, in any metre") {
    const auto dialect = static_cast<Dialect>(GENERATE(range(0, 6)));
    const auto [notes, value] = GENERATE(table<int, int>({{4, 4}, {3, 4}, {5, 4}, {7, 8}, {6, 8}, {2, 2}}));
    CAPTURE(dialect, notes, value);
    const TempoMap map{{{0, 107, notes, value}}};
    Conductor host(dialect, map);
    CHECK(host.play(0, 20) < 1e-6);
    for (int jump = 0; jump < 20; ++jump) {
        CHECK(host.play(jump * 17 % 20 * 0.73, jump * 17 % 20 * 0.73 + 3) < 1e-6);
        CHECK(std::abs(host.beatsError) < 1e-6);
    }
}

TEST_CASE("bar lines are followed through changes of metre and tempo, and back to the start") {
    const auto dialect = static_cast<Dialect>(GENERATE(range(0, 6)));
    CAPTURE(dialect);
    const TempoMap map = changingSong();
    Conductor host(dialect, map);
    // With no place in the bar, a change of tempo can be dated only to its block.
    const double allowedBeats = dialect == Dialect::secondsAndBar ? 0.05 : 1e-6;
    for (int pass = 0; pass < 2; ++pass) {
        CHECK(host.play(0, map.secondsAt(17)) < allowedBeats);
        CHECK(std::abs(host.beatsError) < allowedBeats);
    }
}

TEST_CASE("after a start beyond changes that were never played, the next bar line is found") {
    const Dialect dialect =
        GENERATE(Dialect::whole, Dialect::ardourLv2, Dialect::ardour7Vst3, Dialect::ardour8Vst3);
    const int bar = GENERATE(range(0, 16));
    const double beatsIntoBar = GENERATE(0.0, 0.4, 1.5, 2.7);
    CAPTURE(dialect, bar, beatsIntoBar);
    const TempoMap map = changingSong();
    Conductor host(dialect, map);
    const double firstBarBeats = host.play(map.secondsAt(bar, beatsIntoBar), map.secondsAt(bar + 1));
    if (dialect == Dialect::whole || dialect == Dialect::ardourLv2)
        CHECK(firstBarBeats < 1e-6);
    CHECK(host.play(host.nextSeconds(), map.secondsAt(bar + 5)) < 1e-6);
}

TEST_CASE("a position before the start of the song is whole, whichever half the host holds at zero") {
    players::HostPosition position;
    SECTION("JUCE's VST3") {
        position.hear({.playing = true, .beatsPerMinute = 90, .seconds = 0, .beats = -3});
    }
    SECTION("Ardour's LV2") {
        position.hear({.playing = true, .beatsPerMinute = 90, .seconds = -2, .bar = 0, .beatsIntoBar = 0});
    }
    CHECK(position.transport().seconds == -2);
    CHECK(position.transport().beats == -3);
    CHECK(position.transport().barStartBeats == -4);
}

TEST_CASE("what a report leaves out, or gets senselessly wrong, stays as it was") {
    players::HostPosition position;
    position.hear({.playing = true, .beatsPerMinute = 90, .beatsPerBar = 3, .seconds = 10});
    position.advance(2);
    position.hear({.playing = false});
    position.advance(5);
    const double junk = GENERATE(std::nan(""), HUGE_VAL, -1e300);
    position.hear({std::nullopt, junk, junk, junk, junk, junk, junk, junk});
    const players::Transport& heard = position.transport();
    CHECK((!heard.playing && heard.beatsPerMinute == 90 && heard.beatsPerBar == 3));
    CHECK((heard.seconds == 12 && heard.beats == 18 && heard.barStartBeats == 18));
}

} // namespace
} // namespace lapse::rig
