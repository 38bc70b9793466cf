#include "Plugin/Rig.h"
#include "Plugin/TempoMap.h"

#include <future>

namespace lapse::rig {
namespace {

/// Hears what a wrapper would pass on to its host.
struct HostEar final : juce::AudioProcessorListener {
    explicit HostEar(Processor& heard) : processor(heard) { processor.addListener(this); }
    ~HostEar() override { processor.removeListener(this); }

    void audioProcessorParameterChangeGestureBegin(juce::AudioProcessor* /*from*/, int index) override {
        calls += "(" + std::to_string(index);
    }
    void audioProcessorParameterChanged(juce::AudioProcessor* /*from*/, int index, float /*share*/) override {
        calls += "=" + std::to_string(index);
    }
    void audioProcessorParameterChangeGestureEnd(juce::AudioProcessor* /*from*/, int /*index*/) override {
        calls += ")";
    }
    void audioProcessorChanged(juce::AudioProcessor* /*from*/, const ChangeDetails& details) override {
        calls += details.nonParameterStateChanged ? " edited" : "";
        calls += details.programChanged ? " program" : "";
        if (details.latencyChanged)
            calls +=
                juce::MessageManager::existsAndIsCurrentThread() ? " latency" : " latency off the thread";
    }

    Processor& processor;
    std::string calls;
};

TEST_CASE_METHOD(Juce, "a clip waits through a count-in, and starts with the song") {
    const bool follows = GENERATE(false, true);
    const double loopStartSeconds = GENERATE(0.0, 3.0);
    CAPTURE(follows, loopStartSeconds);
    const Scratch scratch;
    const int first = samplesIn(loopStartSeconds, hostRateHz);
    Channel clip = clicksAt({first, first + second / 2}, 8 * second);
    addAt(clip, noise(first / 2, 0.2, 1), first / 3);
    const auto processor = withClip(scratch.write("clicks.wav", {clip}));
    processor->clipSlot().setLoop({true, loopStartSeconds, 8});
    set(*processor, Id::followTempo, follows);
    set(*processor, Id::clipTempo, 240);
    set(*processor, Id::speed, 0.5);
    Song song;
    song.jumpTo(-4);
    const Channel output = playAligned(*processor, Channel(4 * second), {.song = &song});
    CHECK(peak(part(output, 0, second * 19 / 10)) < 0.001);
    CHECK(clickErrorMs(output, 2 * second) < 1);
    CHECK(clickErrorMs(output, 3 * second) < 1);
}

TEST_CASE("a host that dates the output, as Ardour does, still has its beats kept") {
    const auto source = GENERATE(players::Source::live, players::Source::clip);
    const auto quality = GENERATE(Quality::live, Quality::balanced, Quality::studio);
    const TempoMap song{{{0, 120}, {1, 81}, {2, 157}}};
    const auto sampleOf = [&](int beat) { return samplesIn(song.secondsAt(beat / 4, beat % 4), hostRateHz); };
    std::vector<int> beats(16);
    for (int beat = 0; beat < 16; ++beat)
        beats[beat] = sampleOf(beat);

    players::Meters meters;
    players::Player player(hostRateHz, 1, quality, meters);
    const players::Clip clip{hostRateHz, {clicksAt({0}, second / 2)}};
    players::Controls controls;
    controls.source = source;
    controls.speed = 0.5;
    controls.clip.followTempo = true;
    const int latency = player.latencySamples();
    Channel audio = clicksAt(beats, sampleOf(17));
    for (int done = 0; done < sampleOf(16); done += 256) {
        const double seconds = (done - latency) / hostRateHz;
        const TempoMap::Place place = song.at(std::max(0.0, seconds));
        float* const block = &audio[done];
        player.process(&block, 256, controls,
                       {place.section.beatsPerMinute, true, seconds,
                        seconds < 0 ? 2 * seconds : place.beats(), place.barStartBeats, 4, latency},
                       &clip);
    }
    for (int beat = 0; beat < 15; beat += source == players::Source::live ? 2 : 1) {
        CAPTURE(source, quality, beat);
        CHECK(clickErrorMs(audio, beats[beat] + latency) < 1);
    }
}

TEST_CASE("Ardour's run-up to the start of the song is play, and its rest there is not") {
    constexpr int blockSamples = 1000, latencySamples = 4000;
    plugin::HostTransport ardour(true);
    const auto playsAt = [&](int sample, bool bouncing = false) {
        ardour.report(0, {.playing = false, .beatsPerMinute = 120, .seconds = sample / hostRateHz});
        bool playing = false;
        ardour.runBlock({blockSamples, hostRateHz, latencySamples, bouncing},
                        [&](int, int, const players::Transport& host) { playing = host.playing; });
        return playing;
    };
    SECTION("in version 7, which rests at zero") {
        CHECK_FALSE(playsAt(0));
        CHECK(playsAt(-latencySamples));
    }
    SECTION("in later versions, which rest a latency before it") {
        playsAt(-latencySamples);
        CHECK_FALSE(playsAt(-latencySamples));
        CHECK(playsAt(-latencySamples, true));
    }
    CHECK(playsAt(blockSamples - latencySamples));
}

TEST_CASE("Ardour's place in a bar of eighth or half notes is read as it is meant") {
    const int noteValue = GENERATE(2, 4, 8, 16);
    const double beatsPerNote = 4.0 / noteValue;
    plugin::HostTransport ardour(true);
    for (int block = 0; block < 256; ++block) {
        // As Ardour works them out for an LV2, in bars of three notes.
        const double beats = block / 16.0, rest = std::fmod(beats, 1);
        const double notes = std::round(std::floor(beats) / beatsPerNote) + std::floor(rest / beatsPerNote);
        ardour.report(0,
                      {.playing = true,
                       .beatsPerMinute = 60,
                       .beatsPerBar = 3 * beatsPerNote,
                       .seconds = beats,
                       .bar = std::floor(notes / 3),
                       .beatsIntoBar = (std::fmod(notes, 3) + std::fmod(rest, beatsPerNote)) * beatsPerNote,
                       .beatsPerNote = beatsPerNote});
        ardour.runBlock({second / 16, hostRateHz}, [&](int, int, const players::Transport& host) {
            CAPTURE(noteValue, beats);
            REQUIRE(host.beats == beats);
            REQUIRE(host.beats - host.barStartBeats == std::fmod(beats, 3 * beatsPerNote));
        });
    }
}

TEST_CASE_METHOD(Juce, "a change of metre in the middle of a block leaves the cycle on its bar line") {
    const int notes = GENERATE(2, 7);
    Processor processor;
    set(processor, Id::speed, 0.5);
    prepare(processor, 1);
    Song song;
    const auto changeMetre = [&](int) {
        if (song.beats < 4)
            return;
        song.metre = {notes, 4};
        song.barStartBeats = [&](double) { return 4 + std::floor((song.beats - 4) / notes) * notes; };
    };
    const Channel input = clicksAt({second * 9 / 4}, 3 * second);
    CHECK(clickErrorMs(playAligned(processor, input, {changeMetre, &song, {1019}}), 2.5 * second) < 1);
}

TEST_CASE_METHOD(Juce, "a host with no tempo still starts the clip, at its place") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("click.wav", {clicksAt({2 * second}, 4 * second)}));
    set(*processor, Id::followTempo, GENERATE(0, 1));
    Song song;
    song.beatsPerMinute = 0;
    song.seconds = 1.5;
    CHECK(clickErrorMs(playAligned(*processor, Channel(second), {.song = &song}), 0.5 * second) < 1);
}

TEST_CASE_METHOD(Juce, "a reset or a reactivation does not cut the dry signal") {
    const Id dryBy = GENERATE(Id::bypass, Id::mix);
    const bool reactivates = GENERATE(false, true);
    Processor processor;
    set(processor, Id::pitch, 5);
    set(processor, dryBy, dryBy == Id::bypass);
    prepare(processor, 1);
    const Channel input = noise(second, 0.2, 1);
    const auto interrupt = [&](int sample) {
        if (sample != 481 * 50)
            return;
        processor.reset();
        if (reactivates) {
            processor.releaseResources();
            prepare(processor, 1);
        }
    };
    CHECK((playAligned(processor, input, {.beforeBlock = interrupt, .blockSamples = {481}}) == input));
}

TEST_CASE_METHOD(Juce, "the reset that comes with the AU's bypass changes no sample") {
    const auto bypassed = [](bool resets) {
        Processor processor;
        set(processor, Id::pitch, 5);
        prepare(processor, 1);
        return play(processor, {sine(220, 1)}, {[&](int sample) {
                        set(processor, Id::bypass, sample >= second / 2);
                        if (resets && sample == second / 2)
                            processor.reset();
                    }});
    };
    CHECK((bypassed(true) == bypassed(false)));
}

TEST_CASE_METHOD(Juce, "dry audio from before a break is not played after it") {
    Processor processor;
    set(processor, Id::mix, 50);
    prepare(processor, 1);
    play(processor, {sine(220, 0.5)});
    juce::Thread::sleep(1100);
    prepare(processor, 1);
    CHECK(peak(play(processor, {Channel(second / 2)}).front()) == 0);
}

TEST_CASE_METHOD(Juce, "a preset reaches the host as gestures, and choosing it again undoes its edits") {
    Processor processor;
    prepare(processor, 1);
    HostEar host(processor);
    processor.applyPreset(1);
    CHECK(host.calls == "(1=1)(5=5) edited program");

    SECTION("in the session that chose it") {
        set(processor, Id::pitch, 3);
    }
    SECTION("in a session that has been reopened and played") {
        set(processor, Id::pitch, 3);
        restore(processor, stateOf(processor));
        play(processor, {Channel(second)});
    }
    host.calls.clear();
    processor.setCurrentProgram(1);
    CHECK(processor.values()[Id::pitch] == 0);
    CHECK(host.calls == "(2=2) edited");
}

TEST_CASE_METHOD(Juce, "a change of latency on another thread is announced from the message thread") {
    Processor processor, studio;
    set(studio, Id::quality, 2);
    prepare(studio, 1);
    prepare(processor, 1);
    const HostEar host(processor);
    std::function<void()> change;
    SECTION("by a restored session") {
        change = [&] { restore(processor, stateOf(studio)); };
    }
    SECTION("in a bounce") {
        set(processor, Id::quality, 2);
        processor.setNonRealtime(true);
        change = [&] { play(processor, {Channel(64)}); };
    }
    std::async(std::launch::async, change).get();
    CHECK(processor.latencySamples() == studio.getLatencySamples());
    CHECK(eventually([&] { return processor.getLatencySamples() == studio.getLatencySamples(); }));
    CHECK_THAT(host.calls, Catch::EndsWith(" latency") && !Catch::Contains("off the thread"));
}

TEST_CASE_METHOD(Juce,
                 "the tail is endless only where the sound is, and otherwise outlasts the furthest head") {
    Processor processor;
    prepare(processor, 1);
    const double tailSeconds = processor.getTailLengthSeconds();
    REQUIRE(tailSeconds < 60);

    // At speed 4 and 60 BPM, four bars begin with the input from 48 s before.
    set(processor, Id::speed, 4);
    set(processor, Id::cycle, 6);
    Song song;
    song.beatsPerMinute = 60;
    Channel input = sine(330, 0.5);
    const int tailEnd = samplesIn(0.5 + tailSeconds, hostRateHz);
    input.resize(66 * second);
    const Channel output = play(processor, {input}, {.song = &song}).front();
    CHECK(peak(part(output, 48 * second, second)) > 0.2);
    CHECK(peak(part(output, tailEnd, 66 * second - tailEnd)) < 1e-4);

    set(processor, GENERATE(Id::freeze, Id::source), 1);
    CHECK(std::isinf(processor.getTailLengthSeconds()));
}

TEST_CASE_METHOD(Juce,
                 "a longer cycle than the history was kept for has no gap, and soon has its whole reach") {
    Processor processor;
    prepare(processor, 1);
    Song song;
    play(processor, {noise(30 * second, 0.2, 1)}, {.song = &song});
    set(processor, Id::speed, GENERATE(0.25, 4.0));
    set(processor, Id::cycle, 6);
    double furthestSeconds = 0;
    const auto watch = [&](int) {
        furthestSeconds = std::fmax(furthestSeconds, processor.meters().lagSeconds);
    };
    const Channel output = play(processor, {noise(40 * second, 0.2, 2)}, {watch, &song}).front();
    double quietest = 1;
    for (int start = 0; start < 40 * second; start += second / 20)
        quietest = std::min(quietest, std::sqrt(energy(part(output, start, second / 20)) * 20 / second));
    CHECK(quietest > 0.1);
    CHECK(furthestSeconds == Approx(8 * std::abs(processor.values()[Id::speed] - 1)).margin(0.2));
}

} // namespace
} // namespace lapse::rig
