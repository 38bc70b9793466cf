#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

/// The built VST3, loaded as a host loads it.
struct Hosted : Juce {
    Hosted() {
        juce::OwnedArray<juce::PluginDescription> found;
        juce::File file(LAPSE_PLUGINS_FOLDER "/Lapse.vst3");
#if JUCE_WINDOWS
        file = file.getChildFile("Contents/x86_64-win/Lapse.vst3"); // JUCE 7 opens no bundles there
#endif
        format.findAllTypesForFile(found, file.getFullPathName());
        REQUIRE(found.size() == 1);
        description = *found[0];
        vst = load();
    }

    std::unique_ptr<juce::AudioPluginInstance> load() {
        juce::String problem;
        auto instance = format.createInstanceFromDescription(description, hostRateHz, 512, problem);
        INFO(problem);
        REQUIRE(instance != nullptr);
        instance->setNonRealtime(true);
        return instance;
    }

    /// Sends what has been set with one block, and starts again, as a host does on a change of latency.
    void restart(int channels, double sampleRateHz = hostRateHz) const {
        vst->releaseResources();
        prepare(*vst, channels, sampleRateHz);
        play(*vst, Audio(channels, Channel(64)));
        vst->releaseResources();
        prepare(*vst, channels, sampleRateHz);
    }

    /// Opens a session that holds this state of Lapse's, in the wrapping that JUCE's host gives it.
    void openSession(const std::string& state) const {
        juce::XmlElement session("VST3PluginState");
        session.createNewChildElement("IComponent")
            ->addTextElement(juce::MemoryBlock(state.data(), state.size()).toBase64Encoding());
        juce::MemoryBlock bytes;
        juce::AudioProcessor::copyXmlToBinary(session, bytes);
        vst->setStateInformation(bytes.getData(), static_cast<int>(bytes.getSize()));
    }

    [[nodiscard]] std::string savedState() const {
        const std::string bytes = stateOf(*vst);
        juce::MemoryBlock state;
        state.fromBase64Encoding(
            juce::AudioProcessor::getXmlFromBinary(bytes.data(), static_cast<int>(bytes.size()))
                ->getChildElementAllSubText("IComponent", ""));
        return {static_cast<const char*>(state.getData()), state.getSize()};
    }

    juce::VST3PluginFormat format;
    juce::PluginDescription description;
    std::unique_ptr<juce::AudioPluginInstance> vst;
};

/// The plainest use of the engine on live audio.
struct PresentHead final : engine::ReadHead {
    engine::Cue cueAt(double outputSample) override {
        return {outputSample - latencySamples, 1, pitchSemitones};
    }
    std::int64_t provideTape(std::int64_t outputSample, std::int64_t /*wantedSamples*/) override {
        return outputSample + 1;
    }

    int latencySamples = 0;
    double pitchSemitones = 0;
};

TEST_CASE_METHOD(Hosted, "the VST3 keeps its identity, and shows its parameters with units and typed entry") {
    CHECK((description.name == "Lapse" && !description.isInstrument));
    CHECK(juce::String::toHexString(description.uniqueId) == "da961fa8");
    for (const plugin::ParameterSpec& spec : plugin::parameterSpecs()) {
        const auto& parameter =
            dynamic_cast<juce::HostedAudioProcessorParameter&>(parameterOf(*vst, spec.id));
        CAPTURE(spec.key);
        CHECK(parameter.getParameterID() == juce::String(plugin::toJuce(spec.key).hashCode() & 0x7fffffff));
        CHECK(parameter.getName(100) == plugin::toJuce(spec.name));
        CHECK(parameter.getLabel() == plugin::toJuce(spec.unitText()));
        CHECK(parameter.isAutomatable() == (spec.id != Id::quality && spec.id != Id::instant));
    }
    const juce::AudioProcessorParameter& pitch = parameterOf(*vst, Id::pitch);
    CHECK(pitch.getText(pitch.getValueForText("7 st"), 100) == "+7.00");
    CHECK(vst->getBypassParameter() == &parameterOf(*vst, Id::bypass));
    CHECK(vst->getProgramName(1) == "Half Time");
}

TEST_CASE_METHOD(Hosted, "the VST3 reports the engine's latency and gives the engine's samples") {
    const auto [rate, channels, quality] = GENERATE(table<double, int, int>(
        {{44100, 2, 2}, {48000, 1, 0}, {96000, 2, 1}, {192000, 1, 2}, {44100, 2, 3}}));
    setQuality(*vst, quality);
    set(*vst, Id::pitch, 7);
    set(*vst, Id::taps, 20);
    restart(channels, rate);
    Audio input{noise(samplesIn(1, rate), 0.1, 1), tones({220, 277}, 1, 0.2, rate)};
    input.resize(channels);
    const Audio hosted = play(*vst, input, {.blockSamples = {512, 37, 200}});

    engine::Setup setup{rate, channels, static_cast<Quality>(quality), std::nullopt};
    setup.startsSilent = true;
    engine::Stretcher stretcher;
    stretcher.prepare(setup);
    stretcher.setTone({.taps = 20});
    PresentHead head;
    head.latencySamples = engine::latencySamples(setup);
    head.pitchSemitones = 7;
    for (std::size_t done = 0; done < input[0].size(); done += 100) {
        const std::array block{&input.front()[done], &input.back()[done]};
        stretcher.record(block.data(), 100);
        stretcher.render(head, block.data(), 100);
    }
    CHECK(vst->getLatencySamples() == head.latencySamples);
    CHECK(peak(hosted[0]) > 0.1);
    CHECK((hosted == input));
}

TEST_CASE_METHOD(Hosted, "the VST3 follows pitch automation") {
    restart(1);
    constexpr std::array pitches{0.0, 7.0, -12.0, 0.35, 0.0};
    const Channel output = playAligned(*vst, sine(440, 4),
                                       {[&](int sample) { set(*vst, Id::pitch, pitches[sample / second]); }});
    for (int step = 0; step < 4; ++step)
        CHECK(pitchHz(output, step + 0.1, 0.8) == Approx(shifted(440, pitches[step])).margin(0.2));
}

TEST_CASE_METHOD(Hosted, "the VST3 takes the pitch wheel and notes") {
    CHECK((vst->acceptsMidi() && !vst->producesMidi()));
    set(*vst, Id::midiNotes, 1);
    restart(1);
    const Channel output = playAligned(
        *vst, sine(440, 2),
        {.midi =
             timed({{second / 2 + 7, keyDown(55)}, {second + 7, juce::MidiMessage::pitchWheel(1, 16383)}})});
    CHECK(peak(part(output, second / 5, second / 5)) < 0.001);
    CHECK(pitchHz(output, 0.6, 0.3) == Approx(shifted(440, -5)).margin(0.5));
    CHECK(pitchHz(output, 1.2, 0.5) == Approx(shifted(440, 7)).margin(0.5));
}

TEST_CASE_METHOD(Hosted, "half time and double time stay on the beat through a tempo change and a loop") {
    const double speed = GENERATE(0.5, 2.0);
    set(*vst, Id::speed, speed);
    restart(1);

    // Two bars at 120 BPM, then 150 BPM with the host looping one bar. There is a click on every beat.
    const auto sampleOf = [](double beat) { return second * (beat < 8 ? beat * 0.5 : 4 + (beat - 8) * 0.4); };
    std::vector<int> beats;
    beats.reserve(20);
    for (int beat = 0; beat < 20; ++beat)
        beats.push_back(static_cast<int>(std::lround(sampleOf(beat))));
    Song song;
    const auto conduct = [&](int sample) {
        song.beatsPerMinute = sample < beats[8] ? 120 : 150;
        if (sample == beats[12] || sample == beats[16])
            song.jumpTo(8);
    };
    const Channel output = playAligned(*vst, clicksAt(beats, 9 * second), {conduct, &song});

    // A fast head reads the bar before too, so it is on the beat only where that bar had the same tempo.
    for (const int bar : {1, 3, 4}) {
        for (int click = 0; click < 4 * speed; ++click) {
            CAPTURE(speed, bar, click);
            CHECK(clickErrorMs(output, sampleOf(4 * bar + click / speed)) < 2);
            CHECK(peak(part(output, std::llround(sampleOf(4 * bar + (click + 0.5) / speed)) - 500, 1000)) <
                  0.01);
        }
    }
}

TEST_CASE_METHOD(Hosted, "the VST3's cycles keep to the bars when Ardour counts each as four beats") {
    const auto [notes, value] = GENERATE(table<int, int>({{3, 4}, {5, 4}, {7, 8}}));
    const int firstBar = GENERATE(1, 0); // in Ardour 7, and later
    set(*vst, Id::speed, 0.5);
    restart(1);
    Song song;
    song.metre = {notes, value};
    song.barStartBeats = [&](double bar) { return 4 * (bar + firstBar); };
    const int beatSamples = second / 2, barSamples = beatSamples * 4 * notes / value;
    std::vector<int> secondBeats(6);
    for (int bar = 0; bar < 6; ++bar)
        secondBeats[bar] = bar * barSamples + beatSamples;
    const Channel output = playAligned(*vst, clicksAt(secondBeats, 6 * barSamples), {.song = &song});
    for (const int click : secondBeats) {
        CAPTURE(notes, value, firstBar, click);
        CHECK(clickErrorMs(output, click + beatSamples) < 1);
    }
}

TEST_CASE_METHOD(Hosted,
                 "a bounce with every parameter automated repeats, and equals the processor run directly") {
    const auto bounce = [](juce::AudioProcessor& processor) {
        processor.setNonRealtime(true);
        prepare(processor, 2);
        std::mt19937 random(3);
        Song song;
        const auto automate = [&](int sample) {
            automateAtRandom(processor, random);
            song.beatsPerMinute = 90 + sample / 4000.0;
            if (song.beats > 5)
                song.jumpTo(1.5);
            // A VST3 is told the time in whole samples.
            song.seconds = std::round(song.seconds * hostRateHz) / hostRateHz;
        };
        return play(processor, {noise(4 * second, 0.1, 1), sine(330, 4)}, {automate, &song});
    };
    const Audio first = bounce(*vst);
    Processor direct;
    CHECK(peak(first[0]) > 0.1);
    CHECK((bounce(*load()) == first));
    CHECK((bounce(direct) == first));
}

TEST_CASE_METHOD(Hosted, "the VST3's state comes back byte for byte, in a new instance too") {
    restart(1);
    std::mt19937 random(4);
    const auto scramble = [&] {
        play(*vst, {Channel(second / 2)}, {[&](int) { automateAtRandom(*vst, random); }});
    };
    scramble();
    const std::string saved = stateOf(*vst);
    scramble();
    REQUIRE(stateOf(*vst) != saved);
    restore(*vst, saved);
    CHECK((stateOf(*vst) == saved));
    const auto other = load();
    restore(*other, saved);
    CHECK((stateOf(*other) == saved));
}

TEST_CASE_METHOD(Hosted, "the VST3 opens a state that was saved on Linux, and loses none of it") {
    const std::string fixture =
        juce::File(LAPSE_TESTS_FOLDER "/Plugin/States/version-" + juce::String(plugin::stateVersion) + ".txt")
            .loadFileAsString()
            .toStdString();
    openSession(fixture);
    CHECK(parameterOf(*vst, Id::pitch).getCurrentValueAsText() == "-3.25");
    CHECK_THAT(savedState(), Catch::StartsWith(fixture)); // the wrapper adds bytes of its own
}

TEST_CASE_METHOD(Hosted, "the VST3 plays a session's clip, through each of the libraries that read files") {
    const std::string name = GENERATE("音 é.wav", "a.aiff", "a.flac", "a.ogg", "a.opus", "a.mp3");
    CAPTURE(name);
    const Scratch scratch;
    const auto saved = withClip(scratch.write("in.wav", {tones({440}, 1, 0.5, 44100)}, 44100));
    saved->exportClip(scratch / name);
    REQUIRE(eventually([&] { return !saved->exporter().doneShare(); }));
    saved->openClip(scratch / name);
    saved->clipSlot().waitUntilLoaded();
    REQUIRE(plugin::readState(stateOf(*saved)).state.value_or(plugin::State{}).clipPath.ends_with(name));
    set(*saved, Id::pitch, 7);

    openSession(stateOf(*saved));
    restart(1);
    Song song;
    const Channel output = playAligned(*vst, Channel(second), {.song = &song});
    REQUIRE(peak(middleHalf(output)) == Approx(0.5).margin(0.05));
    CHECK(pitchHz(output, 0.25, 0.5) == Approx(shifted(440, 7)).margin(0.5));
}

TEST_CASE_METHOD(Hosted, "the VST3's editor opens and closes while audio runs") {
    vst->setNonRealtime(false);
    prepare(*vst, 2);
    openAndCloseEditorWhilePlaying(*vst);
}

} // namespace
} // namespace lapse::rig
