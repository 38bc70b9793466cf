#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

using juce::MidiMessage;
using plugin::midi::targetOf;
using Mode = plugin::midi::Binding::Mode;

struct Patched : Juce {
    Patched() {
        setQuality(processor, static_cast<int>(Quality::instant));
        prepare(processor, 1);
    }

    void send(const MidiMessage& message) { play(processor, {Channel(16)}, {.midi = timed({{3, message}})}); }

    /// Sends the message, and returns what the parameter then is.
    double after(const MidiMessage& message, Id id) {
        send(message);
        return processor.values()[id];
    }

    void learn(plugin::midi::Target target, Mode mode, const MidiMessage& message) {
        bindings.listen(target, mode,
                        plugin::midi::pressedValueFor(target, processor.midiReceiver().valueOf(target)));
        send(message);
    }

    Processor processor;
    plugin::midi::Bindings& bindings = processor.midiReceiver().bindings();
};

TEST_CASE_METHOD(Patched, "the pitch wheel moves Bend, on any channel, until the controllers are reset") {
    CHECK(after(MidiMessage::pitchWheel(1, 0), Id::bend) == -100);
    CHECK(after(MidiMessage::pitchWheel(16, 8192), Id::bend) == 0);
    CHECK(after(MidiMessage::pitchWheel(2, 16383), Id::bend) == 100);
    CHECK(pitchHz(playAligned(processor, sine(440, 1)), 0.3, 0.4) == Approx(880).margin(0.5));
    CHECK(after(MidiMessage::allControllersOff(2), Id::bend) == 0);

    // A host's reset centres the wheel, but not a Bend that was set by hand.
    send(MidiMessage::pitchWheel(1, 0));
    processor.reset();
    CHECK(after(keyDown(60), Id::bend) == 0);
    set(processor, Id::bend, 30);
    processor.reset();
    CHECK(after(keyDown(60), Id::bend) == 30);
}

TEST_CASE_METHOD(Patched,
                 "held keys play four voices, with velocity as level, and a fifth takes the oldest's") {
    set(processor, Id::midiNotes, 1);
    set(processor, Id::pitch, 3);
    const Channel output = playAligned(processor, sine(440, 3),
                                       {.midi = timed({{second / 2, keyDown(48)},
                                                       {second / 2 + 1, keyDown(64, 64)},
                                                       {second / 2 + 2, keyDown(67, 32)},
                                                       {second / 2 + 3, keyDown(79)},
                                                       {second, keyDown(55)},
                                                       {second + 9, MidiMessage::noteOff(1, 48)},
                                                       {second + 9, keyDown(64, 0)},
                                                       {second + 9, keyDown(85)},
                                                       {second * 3 / 2, MidiMessage::pitchWheel(1, 4096)},
                                                       {2 * second, MidiMessage::allNotesOff(1)}})});
    const auto levelsDb = [&](double fromSeconds, const std::vector<double>& semitones) {
        std::vector<double> levels;
        levels.reserve(semitones.size());
        for (const double each : semitones)
            levels.push_back(std::max(
                -40.0, levelDbAt(part(output, samplesIn(fromSeconds, hostRateHz), second * 3 / 10), each)));
        return levels;
    };
    const auto about = [](const std::vector<double>& levels) { return Catch::Approx(levels).margin(0.8); };
    CHECK(peak(part(output, second / 10, second * 3 / 10)) < 1e-4);
    CHECK_THAT(levelsDb(0.6, {-12, 4, 7, 19, 0}), about({0, -6, -12, 0, -40}));
    CHECK_THAT(levelsDb(1.1, {-12, 4, 7, 19, -5, 24}), about({-40, -40, -12, 0, 0, -40}));
    CHECK_THAT(levelsDb(1.6, {1, 13, -11}), about({-12, 0, 0}));
    CHECK(peak(part(output, second * 21 / 10, second / 2)) < 1e-4);
    CHECK(worstStep(output, second / 4) < 0.005);
}

TEST_CASE_METHOD(Patched,
                 "with no key held only the dry side sounds, and with MIDI notes off keys do nothing") {
    set(processor, Id::pitch, 5);
    set(processor, Id::mix, 50);
    const Channel input = sine(440, 1), unplayed = playAligned(processor, input);
    processor.reset();
    processor.prepareToPlay(hostRateHz, 512);
    const Channel played = playAligned(processor, input, {.midi = timed({{100, keyDown(67)}})});
    CHECK(std::ranges::equal(middleHalf(played), middleHalf(unplayed)));

    send(keyDown(67, 0));
    set(processor, Id::midiNotes, 1);
    const Channel dry = playAligned(processor, input);
    CHECK(levelDbAt(middleHalf(dry), 0) == Approx(-6.02).margin(0.01));
    CHECK(residueDb(middleHalf(dry), {440}, hostRateHz) < -80);
}

TEST_CASE_METHOD(Juce, "MIDI lands on its sample, at any block size") {
    const int quality = GENERATE(1, 3);
    const auto render = [&](const std::vector<int>& blockSamples, int wheelSample = 20011) {
        Processor processor;
        setQuality(processor, quality);
        set(processor, Id::midiNotes, 1);
        processor.midiReceiver().bindings().read("mix cc 1 channel 1 follow 0");
        prepare(processor, 1);
        return playAligned(processor, sine(440, 1),
                           {.blockSamples = blockSamples,
                            .midi = timed({{10007, keyDown(67)},
                                           {wheelSample, MidiMessage::pitchWheel(1, 0)},
                                           {25013, keyDown(52, 90)},
                                           {30011, controller(1, 40)},
                                           {40009, keyDown(67, 0)}})});
    };
    const Channel output = render({512});
    CHECK((render({1}) == output));
    CHECK((render({0, 37, 4096, 63, 30000}) == output));
    CHECK((render({512}, 20012) != output));

    // The voice begins with the first frame from the key's sample on.
    const auto first = std::ranges::find_if(output, [](float sample) { return std::abs(sample) > 1e-4; });
    const auto lateSamples = first - output.begin() - 10007;
    CHECK(lateSamples >= 0);
    CHECK(lateSamples < (quality == 3 ? 64 : 576));
}

TEST_CASE_METHOD(Patched, "bad MIDI, and MIDI that Lapse has no use for, changes nothing") {
    const std::vector<std::vector<std::uint8_t>> bad{{0x90},
                                                     {0x90, 60},
                                                     {0x90, 200, 100},
                                                     {0x90, 60, 200},
                                                     {0xE0, 5},
                                                     {0xE0, 0x80, 0x7F},
                                                     {0xC0},
                                                     {0xC0, 0xFF},
                                                     {0xB0, 1},
                                                     {0xB0, 1, 0x90},
                                                     {60, 100, 0},
                                                     {0xF0, 1, 2, 3},
                                                     {0xF0, 0x7E, 0xF7},
                                                     {0xF8},
                                                     {0xFF, 0xFF, 0xFF},
                                                     {0xD0, 99},
                                                     {0xA0, 60, 99},
                                                     {0xC0, 40},
                                                     {0xB0, 0, 1},
                                                     {0xB0, 122, 0}};
    processor.midiReceiver().setTakesPrograms(true);
    set(processor, Id::midiNotes, 1);
    bindings.listen(targetOf(Id::freeze), Mode::toggle, 1);
    const std::string before = stateOf(processor);
    juce::MidiBuffer midi;
    for (const std::vector<std::uint8_t>& bytes : bad)
        midi.addEvent(bytes.data(), static_cast<int>(bytes.size()), 100);
    CHECK(peak(middleHalf(playAligned(processor, sine(440, 0.5), {.midi = midi}))) < 1e-4);
    CHECK((stateOf(processor) == before && bindings.write().empty()));
    CHECK_FALSE(plugin::midi::readMessage({}).has_value());
}

TEST_CASE_METHOD(Patched, "a message outside its block is still heard, and none is handed back") {
    juce::MidiBuffer midi = timed({{-5, keyDown(62)}, {900, MidiMessage::pitchWheel(1, 0)}});
    juce::AudioBuffer<float> audio(1, GENERATE(0, 64));
    audio.clear();
    processor.processBlock(audio, midi);
    CHECK(
        (processor.midiReceiver().keys()[0] == players::Key{2, 127} && processor.values()[Id::bend] == -100));
    CHECK(midi.isEmpty());
}

TEST_CASE_METHOD(Patched, "a control follows the pedal that it has learnt, and no other") {
    learn(targetOf(Id::bend), Mode::follow, controller(11, 90, 3));
    learn(targetOf(Id::pitch), Mode::follow, controller(12, 90, 3));
    CHECK(processor.values()[Id::bend] == 0);
    CHECK(after(controller(11, 127, 3), Id::bend) == 100);
    CHECK(after(controller(11, 0, 4), Id::bend) == 100);
    CHECK(after(controller(11, 0, 3), Id::bend) == 0);
    CHECK(after(controller(12, 0, 3), Id::pitch) == -24);
    CHECK(after(controller(12, 64, 3), Id::pitch) == 0);
    CHECK(after(controller(12, 127, 3), Id::pitch) == 24);
    bindings.forget(targetOf(Id::pitch));
    CHECK(after(controller(12, 0, 3), Id::pitch) == 24);
}

TEST_CASE_METHOD(Patched, "a switch or a key toggles, or holds for as long as it is down") {
    const bool byKey = GENERATE(false, true);
    const MidiMessage down = byKey ? keyDown(50, 20) : controller(80, 127),
                      up = byKey ? MidiMessage::noteOff(1, 50) : controller(80, 0);
    set(processor, Id::pitch, -5);
    learn(targetOf(Id::pitch), Mode::momentary, down);
    learn(targetOf(Id::freeze), Mode::toggle, down);
    learn(plugin::midi::playTarget, Mode::toggle, down);
    learn(plugin::midi::loopTarget, Mode::momentary, down);
    CHECK(after(up, Id::pitch) == 0);
    for (const bool on : {true, false, true}) {
        CHECK((after(down, Id::pitch) == -5 && processor.clipSlot().loop().on));
        CHECK(processor.midiReceiver().keys() == players::Keys{});
        CHECK((after(up, Id::pitch) == 0 && !processor.clipSlot().loop().on));
        CHECK((processor.values().controls().freeze == on && processor.clipSlot().playing() == on));
    }
}

TEST_CASE_METHOD(Patched, "a knob that has learnt Quality reaches all four") {
    learn(targetOf(Id::quality), Mode::follow, controller(20, 0));
    for (const auto& [value, quality] : {std::pair{127, Quality::studio},
                                         {0, Quality::instant},
                                         {42, Quality::live},
                                         {85, Quality::balanced}}) {
        send(controller(20, value));
        CHECK(processor.values().quality() == quality);
    }
}

TEST_CASE_METHOD(Patched, "what was learnt is read back from its text, without the lines that are damaged") {
    learn(targetOf(Id::bend), Mode::follow, controller(11, 5, 16));
    learn(plugin::midi::playTarget, Mode::momentary, keyDown(36));
    const std::string text = "bend cc 11 channel 16 follow 100.000\nplay note 36 channel 1 momentary 1.000\n";
    CHECK(bindings.write() == text);
    plugin::midi::Bindings other;
    CHECK(other.read("shimmer cc 1 channel 1 follow 1\r\n\r\nmix cc 128 channel 1 follow 1\nmix cc 1 channel "
                     "0 follow 1\n"
                     "mix pad 1 channel 1 follow 1\nmix cc 1 channel 1 often 1\nmix cc 1\n" +
                     text) == 6);
    CHECK(other.write() == text);
}

TEST_CASE_METHOD(Patched, "a program change picks a preset in the app, and is left to the host in a plugin") {
    const MidiMessage program = MidiMessage::programChange(5, presetNamed("Fifths"));
    CHECK(after(program, Id::voice2Pitch) == 0);
    processor.midiReceiver().setTakesPrograms(true);
    CHECK(after(program, Id::voice2Pitch) == 7);
    CHECK(processor.presetLabel() == plugin::PresetLabel{presetNamed("Fifths"), ""});
}

} // namespace
} // namespace lapse::rig
