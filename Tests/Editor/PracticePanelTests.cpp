#include "Editor/Window.h"

namespace lapse::rig {
namespace {

struct PracticeWindow : Window {
    PracticeWindow() {
        drop(scratch.write("song.wav", {noise(40 * 2000, 0.2, 1)}, 2000));
        click("Practice");
    }

    bool press(char letter) {
        const bool taken = view->keyPressed(juce::KeyPress(letter, {}, letter));
        show(Channel(second / 4));
        return taken;
    }

    [[nodiscard]] std::vector<std::string> names() const {
        juce::ListBoxModel& rows = *all<editor::MarkList>().at(0);
        std::vector<std::string> shown(rows.getNumRows());
        for (int row = 0; row < rows.getNumRows(); ++row)
            shown[row] = rows.getNameForRow(row).toStdString();
        return shown;
    }
};

TEST_CASE_METHOD(PracticeWindow, "a loop is saved, named and deleted, and each step can be undone") {
    using Names = std::vector<std::string>;
    click("Save Loop");
    CHECK_THAT(textOf("Message"), Catch::Contains("Drag across"));
    dragAcross(named<editor::Waveform>("Waveform"), 0.25F, 0.5F);
    click("Save Loop");
    click("Add Marker");
    CHECK(names() == Names{"Marker 1", "Loop 1"});
    named<juce::ListBox>("Loops and markers").selectRow(1);
    click("Rename");
    const std::string name = "سولو <b>&\"🎸\"";
    type("Name", plugin::toJuce(name));
    click("Delete");
    CHECK(names() == Names{"Marker 1"});
    for (const Names& before :
         {Names{"Marker 1", name}, Names{"Marker 1", "Loop 1"}, Names{"Loop 1"}, Names{}}) {
        click("Undo");
        CHECK(names() == before);
    }
    click("Redo");
    CHECK(names() == Names{"Loop 1"});
}

TEST_CASE_METHOD(PracticeWindow, "in the app every practice key works, and a host keeps them") {
    press('s');
    CHECK(valueOf(Id::speed) == 1);
    processor.setIsApp(true);
    const auto place = [&] { return processor.practice().placeSeconds(); };
    dragAcross(named<editor::Waveform>("Waveform"), 0.25F, 0.5F);
    CHECK((press('s') && press('S') && press('f') && valueOf(Id::speed) == 0.95));
    CHECK(press('l'));
    processor.clipSlot().seek(18);
    CHECK((!press('q') && press('m') && press('b') && place() == 13));
    CHECK((press('r') && place() == 10));
    dragAcross(named<editor::Waveform>("Waveform"), 0.75F, 0.8F);
    CHECK((press('l') && press('n') && place() == 10 && press('p') && place() == 30));
    CHECK(names() == std::vector<std::string>{"Loop 1", "Marker 1", "Loop 2"});
    CHECK((press(' ') && place() > 30));

    CHECK(view->keyPressed(juce::KeyPress('o', juce::ModifierKeys::commandModifier, 0)));
    CHECK(all<juce::FileChooserDialogBox>().size() == 1);
}

TEST_CASE_METHOD(PracticeWindow, "a footswitch works an action while its button is out of view") {
    click("Converter");
    processor.midiReceiver().bindings().read("slower cc 80 channel 1 toggle 1");
    play(processor, {Channel(64)}, {.midi = timed({{0, controller(80, 127)}})});
    view->poll();
    CHECK(valueOf(Id::speed) == 0.95);
    CHECK(editor::midiTargetOf(named<juce::Button>("Slower")) ==
          plugin::midi::targetOf(plugin::Action::slower));
}

TEST_CASE_METHOD(PracticeWindow, "the trainer shows where it has got to, until a hand takes Speed") {
    type("Loop end", "0.3");
    type("Trainer From", "60");
    type("Trainer To", "80 %");
    type("Trainer Step", "10");
    CHECK(textOf("Trainer progress") == "4 passes to 0.80×");
    click("Trainer");
    show(Channel(second * 17 / 10));
    CHECK(textOf("Trainer progress") == "0.70×, pass 2 of 2");
    show(Channel(second / 2));
    CHECK(textOf("Trainer progress") == "Reached 0.80×, pass 1");
    type("Speed", "0.5");
    CHECK((valueOf(Id::trainer) == 0 && valueOf(Id::speed) == 0.5));
}

TEST_CASE_METHOD(PracticeWindow, "a band is typed or picked, and the tab shows that it is in use") {
    type("Band High", "2,5 kHz");
    CHECK((valueOf(Id::bandHigh) == 2500 && textOf("Band Low") == "Off"));
    click("Band: Bass");
    click("Converter");
    CHECK((valueOf(Id::bandHigh) == 300 && named<juce::Button>("Practice").getDescription() == "in use"));
    type("Band High", "off");
    CHECK(processor.values().controls().isolation == Isolation());
}

} // namespace
} // namespace lapse::rig
