#include "Plugin/Recordings.h"

#include <filesystem>

namespace lapse::rig {
namespace {

// A second each of 200, 300, 400 and 500 Hz, so that the pitch tells the place.
Channel staircase() {
    Channel channel(4 * second);
    for (int step = 0; step < 4; ++step)
        addAt(channel, sine(200 + 100 * step, 1), step * second);
    return channel;
}

Channel listen(Processor& processor, double seconds, const Take& take = {}) {
    return playAligned(processor, Channel(samplesIn(seconds, hostRateHz)), take);
}

// Two seconds of 440 Hz.
juce::File encodedTone(const Scratch& scratch, const std::string& name, const std::string& options) {
    juce::StringArray command{"ffmpeg", "-v", "error", "-i",
                              scratch.write("in.wav", {sine(440, 2)}).getFullPathName()};
    command.addTokens(options, false);
    command.add((scratch / name).getFullPathName());
    juce::ChildProcess ffmpeg;
    REQUIRE(ffmpeg.start(command));
    REQUIRE(ffmpeg.readAllProcessOutput() == "");
    return scratch / name;
}

TEST_CASE_METHOD(Juce, "a file that is cut short loads as far as it goes, with a message") {
    const Scratch scratch;
    const juce::File file = encodedTone(scratch, "cut.flac", "");
    std::filesystem::resize_file(file.getFullPathName().toStdString(), file.getSize() / 2);
    const auto processor = withClip(file);
    REQUIRE_THAT(processor->notice().latest().text, Catch::Contains("cut short"));
    CHECK(processor->clipSlot().status().clip->seconds() == Approx(0.9).margin(0.3));
}

TEST_CASE_METHOD(Juce, "a clip of any format and rate plays at its own pitch and length") {
    const auto [name, options] = GENERATE(table<std::string, std::string>({
        {"a.wav", "-ar 8000 -c:a pcm_u8"},
        {"b.WAV", "-ar 192000 -c:a pcm_s24le -ac 2"},
        {"c.aiff", "-ar 44100"},
        {"d é 音.flac", "-ar 352800 -ac 2"},
        {"e.ogg", "-ar 22050 -c:a libvorbis"},
        {"f.mp3", "-ar 44100 -ac 2"},
        {"g.mp3", "-ar 22050"},
        {"h.wav", "-c:a pcm_f64le"},
        {"i.wav", "-c:a pcm_mulaw"},
        {"j.opus", ""},
        {"flac inside.wav", "-f flac"},
        {"centre only.wav", "-ac 6"},
    }));
    CAPTURE(name);
    const Scratch scratch;
    const auto processor = withClip(encodedTone(scratch, name, options));
    REQUIRE(processor->notice().latest().text.empty());
    CHECK(processor->clipSlot().status().clip->seconds() == Approx(2).margin(0.001));
    processor->clipSlot().setLoop({.on = false});
    processor->clipSlot().setPlaying(true);
    const Channel output = listen(*processor, 2.5);
    CHECK(pitchHz(output, 0.5, 1) == Approx(440).margin(0.2));
    CHECK(peak(part(output, second * 19 / 10, second / 20)) > 0.2);
    CHECK(peak(part(output, second * 22 / 10, second / 4)) < 0.001);
}

TEST_CASE("a resampled clip keeps its timing to its last samples, and has no aliases") {
    Channel input = tones({30000}, 1, 0.1, 96000);
    input[96000 - 200] += 1;
    const plugin::PagedClip clip(std::make_shared<plugin::Recording>(96000, Audio{input}), hostRateHz, 0, 0);
    clip.setPatient(true);
    const Channel output = firstChannelOf(clip);
    REQUIRE(clip.samples() == second);
    CHECK(peakSample(output, 0, second) == second - 100);
    CHECK(peak(middleHalf(output)) < 1e-5);
}

TEST_CASE_METHOD(Juce, "the demo loop sounds at the first press of Play, and stops at the second") {
    Processor processor;
    set(processor, Id::source, 1);
    processor.setNonRealtime(true);
    prepare(processor, 1);
    const Channel output =
        playAligned(processor, noise(3 * second, 0.2, 1),
                    {[&](int sample) { processor.clipSlot().setPlaying(sample / second == 1); }});
    CHECK(peak(part(output, 0, second * 9 / 10)) == 0);
    CHECK(peak(part(output, second, second / 10)) > 0.3);
    CHECK(peak(part(output, second * 21 / 10, second / 2)) < 1e-4);
    CHECK(processor.meters().playheadSeconds == Approx(1).margin(0.05));
    CHECK(processor.clipSlot().status().clip->seconds() * processor.values()[Id::clipTempo] / 60 == 16);
}

TEST_CASE_METHOD(Juce, "a clip keeps its pitch and its time at every speed") {
    const double speed = GENERATE(0.05, 0.75, 1.0, 10.0);
    const Scratch scratch;
    const auto processor = withClip(scratch.write("tone.wav", {sine(440, 25)}));
    set(*processor, Id::speed, speed);
    processor->clipSlot().setPlaying(true);
    CHECK(pitchHz(listen(*processor, 2), 1, 0.5) == Approx(440).margin(0.5));
    CHECK(processor->meters().playheadSeconds / speed == Approx(2).margin(0.04));
}

TEST_CASE_METHOD(Juce, "a seek and a loop go where they are told, and the seam is smooth") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("steps.wav", {staircase()}));
    plugin::ClipSlot& slot = processor->clipSlot();
    slot.setPlaying(true);
    slot.seek(3.2);
    const Channel wrapped = listen(*processor, 1.5);
    CHECK((pitchHz(wrapped, 0.1, 0.6) == Approx(500).margin(1) &&
           pitchHz(wrapped, 0.9, 0.5) == Approx(200).margin(1)));

    slot.setLoop({true, 1.1003, 1.4321});
    slot.seek(1.2);
    const Channel looped = listen(*processor, 3);
    CHECK(pitchHz(looped, 0.3, 2.5) == Approx(300).margin(3));
    CHECK(peak(part(difference(looped, 1), second / 4, 2 * second)) < 0.03);

    slot.setLoop({false, 1.1003, 1.4321});
    CHECK(pitchHz(listen(*processor, 2), 1.1, 0.3) == Approx(400).margin(1));
}

TEST_CASE_METHOD(Juce, "a frozen clip holds its place, and a seek moves what is held") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("steps.wav", {staircase()}));
    set(*processor, Id::freeze, 1);
    processor->clipSlot().setPlaying(true);
    for (const int step : {2, 0}) {
        processor->clipSlot().seek(step + 0.5);
        const Channel held = listen(*processor, 2);
        CHECK(pitchHz(held, 1.5, 0.4) == Approx(200 + 100 * step).margin(1));
        CHECK(processor->meters().playheadSeconds == Approx(step + 0.5));
    }
}

TEST_CASE_METHOD(Juce, "a clip that is opened during playback starts from its beginning") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("silence.wav", {Channel(4 * second)}));
    processor->clipSlot().setPlaying(true);
    processor->clipSlot().seek(2);
    listen(*processor, 0.5);
    Channel lateNoise(4 * second);
    addAt(lateNoise, noise(second, 0.2, 1), 2 * second);
    processor->openClip(scratch.write("late.wav", {lateNoise}));
    processor->clipSlot().waitUntilLoaded();
    const Channel output = play(*processor, {Channel(3 * second)}).front();
    CHECK(peak(part(output, 0, 2 * second)) < 0.001);
    CHECK(peak(output) > 0.2);
}

TEST_CASE_METHOD(Juce, "a clip follows the host's beats through tempo changes and jumps") {
    const Scratch scratch;
    // Four beats at 100 BPM, with a click on each.
    constexpr int beatSamples = second * 6 / 10;
    const auto processor = withClip(scratch.write(
        "beats.wav", {clicksAt({0, beatSamples, 2 * beatSamples, 3 * beatSamples}, 4 * beatSamples)}));
    set(*processor, Id::followTempo, 1);
    set(*processor, Id::clipTempo, 100);

    Song song;
    std::vector<double> hostBeatSamples;
    const auto conduct = [&](int sample) {
        song.beatsPerMinute = sample / (second * 7 / 10) % 2 == 0 ? 80 : 133;
        if (sample == 9 * second)
            song.jumpTo(6);
        const double untilBeat = (std::ceil(song.beats) - song.beats) * 60 / song.beatsPerMinute * hostRateHz;
        if (untilBeat < 480 && sample < 19 * second)
            hostBeatSamples.push_back(sample + untilBeat);
    };
    const Channel output = listen(*processor, 20, {conduct, &song});
    REQUIRE(hostBeatSamples.size() > 30);
    for (const double sample : hostBeatSamples) {
        CAPTURE(sample);
        CHECK(clickErrorMs(output, sample) < 3);
    }
}

TEST_CASE_METHOD(Juce, "a session brings its clip back, at any sample rate") {
    const Scratch scratch;
    const auto saved = withClip(scratch.write("steps.wav", {staircase()}));
    saved->clipSlot().setLoop({true, 2.1, 2.9});
    Processor reopened;
    restore(reopened, stateOf(*saved));
    reopened.setNonRealtime(true);
    for (const double rate : {44100, 96000}) {
        prepare(reopened, 1, rate);
        Song song;
        const Channel output = playAligned(reopened, Channel(samplesIn(0.7, rate)), {.song = &song});
        CHECK(frequencyHz(middleHalf(output), rate) == Approx(400).margin(0.5));
    }
    CHECK(stateOf(reopened) == stateOf(*saved));
}

TEST_CASE_METHOD(Juce, "a session's missing clip gives a message and silence, and loses no setting") {
    const Scratch scratch;
    const juce::File file = scratch.write("gone.wav", {staircase()});
    const auto saved = withClip(file);
    saved->clipSlot().setLoop({true, 1, 2});
    set(*saved, Id::pitch, -4);
    (scratch / "moved").createDirectory();
    file.moveFileTo(scratch / "moved/gone.wav");

    Processor reopened;
    reopened.setNonRealtime(true);
    prepare(reopened, 1);
    restore(reopened, stateOf(*saved));
    Song song;
    CHECK(peak(listen(reopened, 0.5, {.song = &song})) == 0);
    CHECK_THAT(reopened.notice().latest().text, Catch::Contains("missing") && Catch::Contains("gone.wav"));
    CHECK(stateOf(reopened) == stateOf(*saved));

    reopened.openClip(scratch / "moved/gone.wav");
    CHECK(pitchHz(listen(reopened, 2, {.song = &song}), 0.6, 0.3) == Approx(shifted(300, -4)).margin(1));
}

TEST_CASE_METHOD(Juce, "a file that cannot be read gives its cause, and the old clip stays") {
    const Scratch scratch;
    const Channel junk = noise(100000, 0.3, 1);
    (scratch / "junk.mp3").replaceWithData(junk.data(), junk.size() * sizeof(float));
    (scratch / "text.wav").replaceWithText("Not audio at all.");
    (scratch / "nothing.flac").create();
    scratch.write("empty.wav", {Channel()});
    scratch.write("slow.wav", {junk}, 100);

    const auto processor = withClip(scratch.write("good.wav", {sine(440, 1)}));
    const std::string before = stateOf(*processor);
    for (const auto& [name, cause] : {std::pair{"junk.mp3", "not audio"},
                                      {"text.wav", "not audio"},
                                      {"nothing.flac", "empty"},
                                      {"empty.wav", "no audio"},
                                      {"slow.wav", "sample rate"},
                                      {"absent.ogg", "missing"},
                                      {".", "folder"}}) {
        processor->openClip(scratch / name);
        processor->clipSlot().waitUntilLoaded();
        CAPTURE(name);
        CHECK_THAT(processor->notice().latest().text, Catch::Contains(cause));
        CHECK(stateOf(*processor) == before);
    }
    processor->clipSlot().setPlaying(true);
    CHECK(pitchHz(listen(*processor, 1), 0.2, 0.5) == Approx(440).margin(0.5));
}

} // namespace
} // namespace lapse::rig
