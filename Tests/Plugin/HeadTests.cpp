#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

/// Drives a live head with no audio, one cue a tick, and keeps what it asked for.
class HeadRun {
public:
    static constexpr int latency = 4096, preRoll = 1024, tick = players::Timeline::tickSamples;

    players::Controls controls;
    players::Transport host{.beatsPerMinute = 120, .playing = true};

    HeadRun() {
        timeline_.prepare(hostRateHz, 2 * latency);
        clock_.reset(hostRateHz);
        head_.reset({hostRateHz, 1, latency, preRoll});
    }

    void runFor(double seconds) {
        for (int left = samplesIn(seconds, hostRateHz) / tick; left > 0; --left) {
            const std::int64_t sample = std::ssize(cues_) * tick;
            timeline_.append({controls, clock_.read(sample, host, controls)});
            cues_.push_back(head_.cueAt(static_cast<double>(sample)));
            host.beats += host.playing ? tick / hostRateHz * host.beatsPerMinute / 60 : 0;
            if (host.beats >= host.barStartBeats + host.beatsPerBar)
                host.barStartBeats += host.beatsPerBar;
        }
    }

    [[nodiscard]] engine::Cue cueAt(double seconds) const {
        return cues_.at((samplesIn(seconds, hostRateHz) + latency) / tick);
    }
    [[nodiscard]] Approx readAt(double seconds) const {
        return Approx(cueAt(seconds).tapeSample / hostRateHz).margin(0.002);
    }

    /// The times of the restarts, to the nearest 10 ms.
    [[nodiscard]] std::vector<double> restarts() const {
        std::vector<double> seconds;
        for (int index = 1; index < std::ssize(cues_); ++index)
            if (cues_[index].take != cues_[index - 1].take)
                seconds.push_back(std::round((index * tick - latency + preRoll) / hostRateHz * 100) / 100);
        return seconds;
    }

    [[nodiscard]] juce::Range<double> lagSeconds() const {
        juce::Range<double> range;
        for (int index = 0; index < std::ssize(cues_); ++index)
            range = range.getUnionWith((index * tick - latency - cues_[index].tapeSample) / hostRateHz);
        return range;
    }

private:
    players::Timeline timeline_;
    players::HostClock clock_;
    players::LiveHead head_{timeline_};
    std::vector<engine::Cue> cues_;
};

using Times = std::vector<double>;

TEST_CASE("a slow head starts each cycle at the present, and a fast one ends there") {
    HeadRun slow, fast;
    slow.controls.speed = 0.5;
    fast.controls.speed = 2;
    slow.runFor(7);
    fast.runFor(7);
    CHECK(slow.restarts() == Times{2, 4, 6});
    CHECK(fast.restarts() == Times{2, 4, 6});
    CHECK((slow.readAt(4) == 4 && slow.readAt(5.6) == 4.8));
    CHECK((fast.readAt(4) == 2 && fast.readAt(5.96) == 5.92));
}

TEST_CASE("at speed 1 the head never leaves the present") {
    HeadRun run;
    run.runFor(3);
    run.host.beats = 17.3;
    run.runFor(3);
    CHECK(run.restarts().empty());
    CHECK(run.lagSeconds().isEmpty());
}

TEST_CASE("the cycle stays on the host's bar lines") {
    HeadRun run;
    run.controls.speed = 0.5;
    run.runFor(3);
    Times expected;
    SECTION("through a jump") {
        run.host.beats = 41;
        expected = {2, 3, 4.5, 6.5};
    }
    SECTION("through a loop of whole cycles") {
        run.runFor(1);
        run.host.beats = run.host.barStartBeats = 0;
        expected = {2, 4, 6};
    }
    SECTION("through a change of tempo") {
        run.host.beatsPerMinute = 240;
        expected = {2, 3.5, 4.5, 5.5, 6.5};
    }
    SECTION("through a change of metre") {
        run.runFor(1);
        run.host.barStartBeats = 8;
        run.host.beatsPerBar = 3;
        expected = {2, 4, 5.5, 7};
    }
    SECTION("and runs on when the host stops") {
        run.host.playing = false;
        expected = {2, 4, 6};
    }
    run.runFor(3.8);
    CHECK(run.restarts() == expected);
    CHECK(run.lagSeconds().getStart() >= 0);
}

TEST_CASE("each cycle has its length") {
    const auto [cycle, seconds] = GENERATE(table<int, double>(
        {{0, 0.15}, {1, 0.3}, {2, 0.6}, {3, 1.2}, {4, 2.4}, {5, 4.8}, {6, 9.6}, {7, 0.7}}));
    HeadRun run;
    run.host.beatsPerMinute = 100;
    run.controls = {.speed = 0.5,
                    .cycle = static_cast<players::Cycle>(cycle),
                    .cycleSeconds = 0.7,
                    .tone = {},
                    .clip = {}};
    run.runFor(2.1 * seconds + 0.1);
    CHECK_THAT(run.restarts(), Catch::Approx(Times{seconds, 2 * seconds}));
}

TEST_CASE("with no transport, or a senseless one, the cycle is in seconds") {
    HeadRun run;
    run.host.beatsPerMinute = GENERATE(0.0, -120.0, std::nan(""));
    run.controls.speed = 0.5;
    run.controls.cycleSeconds = 1.5;
    run.runFor(4);
    CHECK(run.restarts() == Times{1.5, 3});
}

TEST_CASE("a change of speed is heard at once, and speed 1 is back in time at once") {
    HeadRun run;
    run.runFor(2.4);
    run.controls.speed = 2;
    run.runFor(0.8);
    run.controls.speed = 1;
    run.runFor(0.4);
    CHECK((run.cueAt(2.44).speed == 2 && run.readAt(3) == 2));
    CHECK(run.readAt(3.24) == 3.24);
}

TEST_CASE("a freeze holds its place, and lets go in time with the cycle") {
    HeadRun run;
    run.controls.speed = 0.5;
    run.runFor(1);
    run.controls.freeze = true;
    run.runFor(4);
    run.controls.freeze = false;
    run.runFor(0.8);
    CHECK((run.cueAt(4.8).speed == 0 && run.readAt(4.8) == 0.5));
    CHECK(run.restarts().size() == 1);
    CHECK(run.readAt(5.4) == 4.7);
}

TEST_CASE("a cycle too long for the history is split, and the head stays on the tape") {
    HeadRun run;
    run.host.beatsPerMinute = 10;
    run.controls.cycle = players::Cycle::fourBars;
    run.controls.speed = GENERATE(0.05, 10.0);
    run.runFor(100);
    CHECK(run.lagSeconds().getStart() >= 0);
    CHECK(run.lagSeconds().getEnd() == Approx(players::historySeconds).margin(0.01));
    CHECK(run.lagSeconds().getEnd() <= players::historySeconds);
}

TEST_CASE("a handover keeps what the audio thread holds, and frees the rest") {
    players::Handover<int> handover;
    std::vector<std::weak_ptr<int>> offered;
    const auto offer = [&](int value) {
        const auto object = std::make_shared<int>(value);
        offered.push_back(object);
        handover.offer(object);
    };
    offer(0);
    CHECK(*handover.acquire() == 0);
    offer(1);
    offer(2);
    CHECK((!offered[0].expired() && offered[1].expired()));
    CHECK(*handover.acquire() == 2);
    CHECK_FALSE(offered[0].expired());
    handover.collect();
    CHECK(offered[0].expired());
}

} // namespace
} // namespace lapse::rig
