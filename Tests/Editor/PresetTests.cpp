#include "Editor/Window.h"

namespace lapse::rig {
namespace {

TEST_CASE_METHOD(Window, "a preset of one's own is saved as a file, listed, and loaded") {
    const juce::File folder = scratch / "settings/Presets";
    folder.createDirectory();
    type("Pitch", "-1,5");
    click("Varispeed");
    named<editor::PresetMenu>("Preset").save(folder.getChildFile("Tape.lapsepreset"));
    const plugin::Values saved = processor.values();
    reopen();
    CHECK(named<juce::ComboBox>("Preset").getText() == "Tape");
    type("Mix", "10");
    CHECK(named<juce::ComboBox>("Preset").getText() == "Tape (edited)");

    choosePreset(*this, "Half Time");
    SECTION("from the list") {
        choosePreset(*this, "Tape");
    }
    SECTION("by a drop") {
        drop(folder.getChildFile("Tape.lapsepreset"));
    }
    CHECK(processor.values() == saved);
}

TEST_CASE_METHOD(Window, "a preset that cannot be read or written changes nothing, and says so") {
    type("Pitch", "2");
    const juce::File file = scratch / "Cut.lapsepreset";
    file.replaceWithText("Lapse state 2\npitch=7\n");
    drop(file);
    CHECK_THAT(textOf("Message"), Catch::Contains("cut short") && Catch::Contains("Cut.lapsepreset"));
    named<editor::PresetMenu>("Preset").save(file.getChildFile("Under a file.lapsepreset"));
    view->poll();
    CHECK_THAT(textOf("Message"), Catch::Contains("could not be written"));
    CHECK((valueOf(Id::pitch) == 2 && named<juce::ComboBox>("Preset").getText() == "Neutral (edited)"));
}

TEST_CASE_METHOD(Window, "every edit is undone and redone in turn, also after the editor has been closed") {
    std::vector<std::string> states{stateOf(processor)};
    const std::vector<std::function<void()>> edits{
        [&] { click("Source: Clip"); },
        [&] { type("Pitch", "-30 ct"); },
        [&] { dragAcross(named<editor::Waveform>("Waveform"), 0.25F, 0.5F); },
        [&] { type("Target tempo", "120"); },
        [&] { type("Speed", "0.5"); },
        [&] { dragAcross(named<editor::Plot>("Predicted SNR by taps"), 0.5F, 0.2F); },
        [&] { choosePreset(*this, "Add Octave Below"); },
        [&] {
            for (int press = 0; press < 5; ++press)
                named<editor::Dial>("Mix").keyPressed(juce::KeyPress(juce::KeyPress::upKey));
        }};
    for (const auto& edit : edits) {
        edit();
        states.push_back(stateOf(processor));
        REQUIRE(states.back() != states[states.size() - 2]);
    }
    reopen();
    for (std::size_t step = edits.size(); step-- > 0;) {
        CHECK(view->keyPressed({'z', juce::ModifierKeys::commandModifier, 0}));
        CHECK(stateOf(processor) == states[step]);
    }
    view->poll();
    CHECK_FALSE(named<juce::Button>("Undo").isEnabled());
    for (std::size_t step = 1; step < states.size(); ++step) {
        click("Redo");
        CHECK(stateOf(processor) == states[step]);
    }
}

TEST_CASE_METHOD(Window, "undo leaves automation alone, and puts no old loop on a new clip") {
    click("Source: Clip");
    type("Pitch", "5");
    type("Loop end", "1");
    click("Double tempo");
    set(processor, Id::mix, 30);
    drop(scratch.write("tone.wav", {sine(220, 2)}));
    click("Undo");
    CHECK((valueOf(Id::pitch) == 0 && valueOf(Id::mix) == 30 && valueOf(Id::clipTempo) == 120));
    type("Pitch", "1");
    CHECK_FALSE(named<juce::Button>("Redo").isEnabled());
}

} // namespace
} // namespace lapse::rig
