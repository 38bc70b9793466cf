#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

std::string stateFixture(int version) {
    return juce::File(LAPSE_TESTS_FOLDER "/Plugin/States/version-" + juce::String(version) + ".txt")
        .loadFileAsString()
        .toStdString();
}

std::string replaced(const std::string& text, const char* from, const char* to) {
    return plugin::toJuce(text).replaceFirstOccurrenceOf(from, to).toStdString();
}

TEST_CASE("the parameters keep the keys, order, ranges and defaults that sessions rely on") {
    std::ostringstream table;
    for (const plugin::ParameterSpec& spec : plugin::parameterSpecs()) {
        CHECK(&plugin::specOf(spec.id) == &spec);
        table << spec.key << ' ' << spec.least << (spec.logarithmic ? " log " : " to ") << spec.most << " = "
              << spec.standard << ", ";
    }
    CHECK(
        table.str() ==
        "source 0 to 1 = 0, speed 0.05 log 10 = 1, pitch -24 to 24 = 0, formant_preserve 0 to 1 = 0, "
        "formant_shift -24 to 24 = 0, transients 0 to 100 = 50, freeze 0 to 1 = 0, cycle 0 to 7 = 4, "
        "cycle_seconds 0.05 log 16 = 2, follow_tempo 0 to 1 = 0, clip_tempo 20 log 400 = 96, mix 0 to 100 "
        "= 100, "
        "gain -36 to 12 = 0, bypass 0 to 1 = 0, quality 0 to 2 = 1, taps 1 to 128 = 32, exact 0 to 1 = 0, "
        "mdct_window 0 to 3 = 0, dft_window 0 to 4 = 0, reverse 0 to 1 = 0, varispeed 0 to 1 = 0, "
        "instant 0 to 1 = 0, bend -100 to 100 = 0, bend_range -24 to 24 = 12, bend_time 0 to 2 = 0.02, "
        "voice_1_level -60 to 6 = 0, "
        "voice_2_pitch -24 to 24 = 0, voice_2_level -60 to 6 = -60, voice_2_pan -100 to 100 = 0, "
        "voice_3_pitch -24 to 24 = 0, voice_3_level -60 to 6 = -60, voice_3_pan -100 to 100 = 0, "
        "voice_4_pitch -24 to 24 = 0, voice_4_level -60 to 6 = -60, voice_4_pan -100 to 100 = 0, "
        "midi_notes 0 to 1 = 0, limiter 0 to 1 = 0, "
        "part 0 to 4 = 0, spare_bass 0 to 1 = 0, band_low 20 log 20000 = 20, band_high 20 log 20000 = 20000, "
        "input_level -60 to 6 = -60, trainer 0 to 1 = 0, trainer_from 0.05 log 10 = 0.6, "
        "trainer_to 0.05 log 10 = 1, trainer_step 1 to 50 = 5, trainer_passes 1 to 32 = 2, "
        "gap 0 to 32 = 0, count_in 0 to 1 = 0, ");
}

TEST_CASE("every value survives the host's normalised float and its own text") {
    for (const plugin::ParameterSpec& spec : plugin::parameterSpecs()) {
        int changed = 0;
        for (int step = 0; step <= 2000; ++step) {
            const double value = spec.fromNormalised(step / 2000.0);
            changed += spec.fromNormalised(static_cast<float>(spec.toNormalised(value))) != value ||
                       spec.parse(spec.text(value) + ' ' + std::string(spec.unitText())) != value;
        }
        INFO(spec.key);
        CHECK(changed == 0);
    }
}

TEST_CASE("values are read as people type them") {
    const auto typed = [](Id id, const char* text) { return plugin::specOf(id).parse(text); };
    CHECK(typed(Id::speed, " 1,5 X") == 1.5);
    CHECK(typed(Id::speed, "75 %") == 0.75);
    CHECK(typed(Id::speed, "60") == 0.6);
    CHECK(typed(Id::speed, "10") == 10);
    CHECK(typed(Id::speed, "99x") == 10);
    CHECK(typed(Id::speed, "60\xC2\xA0%") == 0.6);
    CHECK(typed(Id::taps, "1 tap") == 1);
    CHECK(typed(Id::pitch, "\xE2\x88\x92 7") == -7);
    CHECK(typed(Id::pitch, "+25 ct") == 0.25);
    CHECK(typed(Id::cycleSeconds, "500ms") == 0.5);
    CHECK(typed(Id::cycle, "2 BARS") == 5);
    CHECK(typed(Id::freeze, "on") == 1);
    CHECK(typed(Id::voice2Level, " Off") == -60);
    CHECK(typed(Id::bendTime, "80 ms") == 0.08);
    for (const char* nonsense : {"", "loud", "nan", "inf", "1.2.3", "3 st", "--1"})
        CHECK_FALSE(typed(Id::gain, nonsense).has_value());
}

TEST_CASE("a session of every state version loads") {
    const int version = GENERATE(range(1, plugin::stateVersion + 1));
    CHECK(plugin::readState(stateFixture(version)).notice.empty());
    const plugin::State state = plugin::readState(stateFixture(version)).state.value_or(plugin::State{});
    const players::Controls controls = state.values.controls();
    CHECK((controls.source == players::Source::clip && controls.cycle == players::Cycle::fourBars));
    CHECK((controls.speed == 0.755 && controls.pitchSemitones == -3.25 && controls.cycleSeconds == 1.25));
    CHECK((controls.freeze && controls.bypass && controls.clip.followTempo &&
           controls.clip.beatsPerMinute == 133.33));
    CHECK((controls.mix == 0.4F && controls.gain == Approx(0.59566).epsilon(1e-4)));
    CHECK(controls.tone == Tone{true, 2.5, 0.8, 20, true, MdctWindow::kbd6, DftWindow::blackmanHarris});
    CHECK(state.values[Id::quality] == 2);
    CHECK(state.clipPath == "/music/ドラム a=b\\c\nd.flac");
    CHECK(state.loop == players::Loop{false, 1.5, 4.250021});
    if (version == 1) {
        CHECK((!controls.reverse && !controls.varispeed && state.targetBeatsPerMinute == 0));
        CHECK(state.preset == plugin::PresetLabel{5, ""});
        CHECK(state.editor == plugin::EditorLayout{1300, 925, true});
    } else {
        CHECK((controls.reverse && controls.varispeed && state.targetBeatsPerMinute == 87.5));
        CHECK(state.preset == plugin::PresetLabel{11, "بطيء a=b\nc"});
        CHECK(state.editor == plugin::EditorLayout{1300, 1000, false,
                                                   version > 2 ? plugin::LowerPanel::practice
                                                               : plugin::LowerPanel::converter});
    }
    if (version > 2) {
        CHECK((state.values.quality() == Quality::instant && controls.keysPlay && controls.limiter));
        CHECK((controls.bendSemitones == 1.75 && controls.bendSeconds == 0.35));
        CHECK(controls.voices == Voices{-1.5, {{{-12, -3, -0.5}, {7.02, 2.5, 1}, {19, -60, 0.25}}}});
        CHECK(controls.isolation == Isolation{Part::sides, 80, 6300, true});
        CHECK(controls.inputGain == Approx(0.596).margin(0.001));
        const players::Training& training = controls.clip.training;
        CHECK((training.on && training.fromSpeed == 0.45 && training.toSpeed == 0.925 &&
               training.stepSpeed == 0.03));
        CHECK((training.passesPerStep == 5 && controls.clip.gapBeats == 6 && controls.clip.countsIn));
        CHECK(state.marks.all() ==
              std::vector<players::Mark>{{" مقدمة a=b\\c\nd", 0.25, 0.25}, {"Solo 🎸", 1.5, 4.250021, 0.625}});
        const plugin::Values aside = state.setAside.value_or(plugin::Values());
        CHECK((aside[Id::pitch] == -2 && aside.quality() == Quality::instant));
    }
}

TEST_CASE_METHOD(Juce, "a session of version 1 or 2 switches nothing new on, whatever was on before") {
    Processor processor;
    restore(processor, replaced(stateFixture(3), "midi_wheel=0", "midi_wheel=1"));
    CHECK(processor.midiReceiver().hearsWheel());
    restore(processor, stateFixture(GENERATE(1, 2)));
    prepare(processor, 1);
    play(processor, {Channel(64)}, {.midi = timed({{0, juce::MidiMessage::pitchWheel(1, 0)}})});
    for (const plugin::ParameterSpec& spec :
         plugin::parameterSpecs().subspan(static_cast<std::size_t>(Id::instant)))
        CHECK(processor.values()[spec.id] == spec.standard);
    CHECK((processor.values().quality() == Quality::studio &&
           processor.editorLayout().panel == plugin::LowerPanel::converter));
    CHECK((processor.practice().marks().all().empty() && !processor.sources().setAside()));
}

TEST_CASE_METHOD(Juce, "a processor saves all that it has been restored from") {
    Processor processor;
    restore(processor, stateFixture(plugin::stateVersion));
    CHECK(stateOf(processor) == stateFixture(plugin::stateVersion));
}

TEST_CASE("a preset's file holds the sound, and may have been through a text editor") {
    const int version = GENERATE(range(2, plugin::stateVersion + 1));
    const juce::String file =
        juce::File(LAPSE_TESTS_FOLDER "/Plugin/States/version-" + juce::String(version) + ".lapsepreset")
            .loadFileAsString();
    const plugin::Values saved =
        plugin::readState(stateFixture(version)).state.value_or(plugin::State{}).values;
    if (version == plugin::stateVersion)
        CHECK(plugin::writePreset(saved) == file.toStdString());

    plugin::Values expected = saved;
    for (const Id id : {Id::source, Id::bypass, Id::limiter, Id::inputLevel, Id::trainer, Id::trainerFrom,
                        Id::trainerTo, Id::trainerStep, Id::trainerPasses, Id::gap, Id::countIn})
        expected[id] = plugin::specOf(id).standard;
    expected[Id::clipTempo] = 96;
    for (const juce::String& text :
         {file, file.replace("\n", " \r\n\r\n"), file.replace("speed=", "Speed = ").trim()})
        CHECK(plugin::readPreset(text.toStdString()).state.value_or(plugin::State{}).values == expected);
    CHECK_THAT(plugin::readPreset(file.replace("0.755", "0,755").toStdString()).notice,
               Catch::Contains("line 2 is damaged"));
}

TEST_CASE_METHOD(Juce, "the presets for playing through shift the input, at Live") {
    const auto [name, hz, dryHz] =
        GENERATE(table<std::string_view, double, double>({{"Half Step Down", 415.305, 0},
                                                          {"Whole Step Down", 391.995, 0},
                                                          {"Add Octave Below", 220, 440},
                                                          {"Add Octave Above", 880, 440}}));
    Processor processor;
    set(processor, Id::source, 1);
    set(processor, Id::speed, 0.5);
    processor.applyPreset(presetNamed(name));
    prepare(processor, 1);
    CHECK(processor.values().quality() == Quality::live);
    const Channel output = playAligned(processor, sine(440, 1));
    CHECK(amplitudeAt(middleHalf(output), hz, hostRateHz) > 0.3);
    CHECK((amplitudeAt(middleHalf(output), 440, hostRateHz) > 0.3) == (dryHz > 0));

    // A VST3 host stores the program as a share of their number.
    CHECK(processor.getNumPrograms() == 9);
    Processor reopened;
    restore(reopened, stateOf(processor));
    reopened.setCurrentProgram(processor.getCurrentProgram());
    CHECK(reopened.values() == processor.values());
}

TEST_CASE_METHOD(Juce, "damaged state is refused with its cause, and changes nothing") {
    const std::string good = stateFixture(plugin::stateVersion);
    Processor processor;
    set(processor, Id::pitch, 5);
    const std::string before = stateOf(processor);
    for (std::size_t length = 1; length + 1 < good.size(); ++length)
        restore(processor, good.substr(0, length));
    CHECK_THAT(processor.notice().latest().text, Catch::Contains("damaged") || Catch::Contains("cut short"));
    restore(processor, replaced(good, "0.755", "nan"));
    CHECK_THAT(processor.notice().latest().text, Catch::Contains("line 3 is damaged"));
    restore(processor, "<?xml version=\"1.0\"?>");
    CHECK_THAT(processor.notice().latest().text, Catch::Contains("not Lapse's"));
    CHECK(stateOf(processor) == before);
}

TEST_CASE_METHOD(Juce, "state with any byte changed leaves a processor that plays and saves") {
    const std::string good = replaced(stateFixture(plugin::stateVersion), "quality=2", "quality=0");
    Processor processor;
    prepare(processor, 1);
    std::mt19937 random(1);
    for (std::size_t place = 0; place < good.size(); ++place) {
        std::string bytes = good;
        bytes[place] = static_cast<char>(random());
        restore(processor, bytes);
        const std::string saved = stateOf(processor);
        restore(processor, saved);
        REQUIRE((stateOf(processor) == saved && allFinite(play(processor, {noise(256, 0.1, 1)}))));
    }
}

TEST_CASE("newer state gives what is known of it, and says so") {
    const plugin::StateReading reading =
        plugin::readState("Lapse state 7\nshimmer=a lot\npitch=4\ntaps=900\nend\n");
    plugin::State expected;
    expected.values[Id::pitch] = 4;
    expected.values[Id::taps] = 128;
    CHECK(reading.state == expected);
    CHECK_THAT(reading.notice, Catch::Contains("newer"));
}

TEST_CASE_METHOD(Juce, "each preset is its own sound, and reselecting one keeps a session's edits") {
    Processor processor;
    set(processor, Id::quality, 2);
    std::vector<plugin::Values> seen;
    for (int preset = 0; preset < processor.getNumPrograms(); ++preset) {
        processor.setCurrentProgram(preset);
        CHECK(std::ranges::count(seen, processor.values()) == 0);
        seen.push_back(processor.values());
    }
    CHECK(processor.values().quality() == Quality::studio);
    processor.setCurrentProgram(1);
    CHECK((processor.getProgramName(1) == "Half Time" && processor.values()[Id::speed] == 0.5));

    set(processor, Id::pitch, 3);
    Processor reopened;
    restore(reopened, stateOf(processor));
    reopened.setCurrentProgram(1);
    CHECK(reopened.values() == processor.values());
}

} // namespace
} // namespace lapse::rig
