#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

using enum plugin::Action;
using players::Mark;

/// A song of 30 s, with no window.
struct Lesson : Juce {
    Lesson() { wait(0.1); }

    void wait(double seconds = 0.2) const {
        play(*processor, {Channel(samplesIn(seconds, hostRateHz))});
        processor->keepUp();
    }

    double placeAfter(plugin::Action action) {
        practice.perform(action);
        wait();
        return practice.placeSeconds();
    }

    void seek(double seconds) const {
        processor->clipSlot().seek(seconds);
        wait();
    }

    void saveLoopOver(double startSeconds, double endSeconds, double speed) {
        processor->clipSlot().setLoop({true, startSeconds, endSeconds});
        set(*processor, Id::speed, speed);
        practice.perform(saveLoop);
    }

    Scratch scratch;
    std::unique_ptr<Processor> processor =
        withClip(scratch.write("song.wav", {noise(30 * 2000, 0.2, 1)}, 2000));
    plugin::Practice& practice = processor->practice();
};

TEST_CASE_METHOD(Lesson, "saved loops are stepped through in order, each at the speed that it was left at") {
    saveLoopOver(20, 22, 0.5);
    saveLoopOver(5, 8, 0.8);
    practice.perform(saveLoop);
    seek(6);
    practice.perform(addMarker);
    CHECK(practice.marks().all() ==
          std::vector<Mark>{{"Loop 2", 5, 8, 0.8}, {"Marker 1", 6, 6}, {"Loop 1", 20, 22, 0.5}});

    practice.perform(slower);
    CHECK((placeAfter(nextLoop) == 20 && processor->values()[Id::speed] == 0.5));
    CHECK((placeAfter(nextLoop) == 5 && processor->values()[Id::speed] == 0.75));
    CHECK(placeAfter(previousLoop) == 20);
    CHECK(processor->clipSlot().loop() == players::Loop{true, 20, 22});

    // The loop would not let the playhead stay at a marker outside it.
    practice.recall(1);
    wait();
    CHECK((practice.placeSeconds() == 6 && !processor->clipSlot().looping()));
    CHECK(placeAfter(nextLoop) == 20);
}

TEST_CASE_METHOD(Lesson, "a marker is dropped where the song is playing, and markers are stepped through") {
    practice.perform(nextLoop);
    CHECK_THAT(processor->notice().latest().text, Catch::Contains("no saved loops"));
    practice.togglePlay();
    for (int marker = 0; marker < 2; ++marker) {
        wait(2);
        practice.perform(addMarker);
    }
    practice.togglePlay();
    const std::vector<Mark> marks = practice.marks().all();
    REQUIRE(marks.size() == 2);
    CHECK(marks[0].startSeconds == Approx(2).margin(0.1));
    CHECK(marks[1].startSeconds == Approx(4).margin(0.1));
    for (const auto& [action, index] :
         {std::pair(nextLoop, 0), {nextLoop, 1}, {previousLoop, 0}, {previousLoop, 1}})
        CHECK(placeAfter(action) == Approx(marks[index].startSeconds).margin(1e-4));
}

TEST_CASE_METHOD(Lesson, "going back stops at the loop's start, in the direction of play") {
    const bool reversed = GENERATE(false, true);
    const auto mirrored = [&](double seconds) { return reversed ? 30 - seconds : seconds; };
    set(*processor, Id::reverse, reversed ? 1 : 0);
    processor->clipSlot().setLoop({true, 10, 20});
    seek(mirrored(18));
    CHECK(placeAfter(back) == mirrored(13));
    CHECK(placeAfter(back) == mirrored(10));
    seek(mirrored(18));
    CHECK(placeAfter(loopStart) == mirrored(10));
    processor->clipSlot().setLooping(false);
    CHECK(placeAfter(back) == mirrored(5));
    CHECK(placeAfter(loopStart) == mirrored(0));
}

TEST_CASE_METHOD(Lesson,
                 "the place outlasts a change of quality, and presses in quick succession all count") {
    seek(20);
    practice.togglePlay();
    wait(2);
    practice.togglePlay();
    wait();
    const double placeSeconds = practice.placeSeconds();
    CHECK(placeSeconds == Approx(22).margin(0.1));
    const int presses = GENERATE(0, 2);
    for (int press = 0; press < presses; ++press)
        practice.perform(back);
    setQuality(*processor, 0);
    REQUIRE(eventually([&] { return processor->latencySamples() == second / 100; }));
    wait();
    CHECK(processor->meters().playheadSeconds == Approx(placeSeconds - 5 * presses).margin(1e-4));
}

TEST_CASE_METHOD(Lesson, "Slower and Faster go by fives from the speed that is heard, within its range") {
    const auto speedAfter = [&](plugin::Action action) {
        practice.perform(action);
        return players::clipSpeed(processor->values().controls(), processor->leadingTempo());
    };
    set(*processor, Id::clipTempo, 100);
    set(*processor, Id::followTempo, 1);
    processor->setTargetTempo(72);
    CHECK(speedAfter(slower) == 0.7);
    CHECK(speedAfter(slower) == 0.65);
    CHECK(speedAfter(faster) == 0.7);
    set(*processor, Id::speed, 0.05);
    CHECK(speedAfter(slower) == 0.05);
}

TEST_CASE_METHOD(Lesson, "each press of a footswitch is one action, whether it springs back or latches") {
    using plugin::midi::Binding;
    const Binding::Mode mode = GENERATE(Binding::Mode::toggle, Binding::Mode::follow);
    plugin::midi::Receiver& receiver = processor->midiReceiver();
    const auto action = static_cast<plugin::Action>(GENERATE(range<std::size_t>(0, plugin::actionCount)));
    receiver.bindings().listen(plugin::midi::targetOf(action), mode, 1);
    const auto send = [&](int value) {
        play(*processor, {Channel(64)}, {.midi = timed({{0, controller(80, value)}})});
    };
    send(127);
    CHECK_FALSE(receiver.takeAction());
    for (const int value : {127, 0, 127, 0})
        send(value);
    for (int press = 0; press < (mode == Binding::Mode::toggle ? 2 : 4); ++press)
        CHECK(receiver.takeAction() == action);
    CHECK_FALSE(receiver.takeAction());

    plugin::midi::Bindings reread;
    CHECK(reread.read(receiver.bindings().write()) == 0);
    CHECK(reread.of(plugin::midi::targetOf(action)).mode == mode);
}

TEST_CASE_METHOD(Lesson, "the part and the band act on the clip, with no more latency") {
    const Channel voice = sine(440, 2);
    Audio mix{sine(1100, 2), sine(170, 2)};
    for (Channel& side : mix)
        addAt(side, voice, 0);
    prepare(*processor, 2);
    const int latency = processor->getLatencySamples();
    processor->openClip(scratch.write("mix.wav", mix));
    processor->clipSlot().waitUntilLoaded();
    practice.togglePlay();
    set(*processor, Id::part, static_cast<double>(Part::sides));
    set(*processor, Id::bandHigh, 600);
    const Audio heard = play(*processor, Audio(2, Channel(second)));
    const auto heardAt = [&](int side, double hz) {
        return amplitudeAt(part(heard[side], second / 2, second / 2), hz, hostRateHz);
    };
    CHECK(heardAt(1, 170) == Approx(0.5).epsilon(0.1));
    CHECK(std::max({heardAt(0, 170), heardAt(0, 440), heardAt(1, 440), heardAt(0, 1100)}) < 0.028);
    CHECK(processor->getLatencySamples() == latency);
}

} // namespace
} // namespace lapse::rig
