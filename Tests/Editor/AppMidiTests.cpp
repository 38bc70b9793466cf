#include "Editor/App/LearnOverlay.h"
#include "Editor/Launch.h"
#include "Editor/Window.h"

#include <set>

namespace lapse::rig {
namespace {

/// One run of the app, with its editor and MIDI learn over it.
struct Desk {
    Desk(juce::PropertySet& settings, const juce::File& folder) : app(settings), view(processor, folder) {
        view.addToDesktop(0);
        view.setVisible(true);
    }

    void send(const juce::MidiMessage& message) {
        app.session->midiInput().handleIncomingMidiMessage(
            nullptr, message.withTimeStamp(juce::Time::getMillisecondCounterHiRes() / 1000));
        heard = app.speakers().front();
        view.poll();
        learning.poll();
    }

    void choose(plugin::midi::Target target, const juce::String& item) {
        const juce::PopupMenu menu = learning.menuFor(target);
        for (juce::PopupMenu::MenuItemIterator each(menu); each.next();)
            if (each.getItem().text == item)
                return each.getItem().action();
        FAIL("the menu lacks " << item);
    }

    Launch app;
    Processor& processor = app.session->processor();
    Editor view;
    editor::LearnOverlay learning{*app.session, view};
    Channel heard;
};

struct Home : Juce {
    Scratch scratch;
    juce::PropertySet settings;
};

TEST_CASE_METHOD(Home, "a footswitch that was learnt dives and comes back, in the next run too") {
    const plugin::midi::Target bend = plugin::midi::targetOf(Id::bend);
    {
        Desk desk(settings, scratch.folder);
        desk.learning.setVisible(true);
        desk.choose(bend, "Momentary: +100.00 % while it is held");
        desk.send(controller(80, 127));
        CHECK(desk.processor.notice().latest().text == "Bend has learnt CC 80.");
        CHECK(namedIn<juce::Button>(desk.learning, "Learn Bend").getButtonText() == "CC 80");

        // Leaving MIDI learn withdraws a request that is still waiting.
        desk.choose(plugin::midi::playTarget, "Toggle: On at one press, Off at the next");
        desk.learning.setVisible(false);
        desk.send(controller(81, 127));
    }
    Desk desk(settings, scratch.folder);
    CHECK(settings.getValue("midi") == "bend cc 80 channel 1 momentary 100.000\n");
    desk.send(juce::MidiMessage::programChange(1, presetNamed("Dive")));
    CHECK(namedIn<juce::ComboBox>(desk.view, "Preset").getText() == "Dive");
    desk.app.session->setInputOpen(true);
    desk.send(controller(80, 127));
    CHECK(pitchHz(desk.heard, 0.75, 0.2) == Approx(110).margin(0.5));
    desk.send(controller(80, 0));
    // Back at neutral, the pitch is a few cents off until the output is in phase with the input.
    CHECK(pitchHz(desk.app.speakers().front(), 0.25, 0.2) == Approx(440).margin(0.5));
    desk.choose(bend, "Forget CC 80 on channel 1");
    desk.send(controller(80, 127));
    CHECK(desk.processor.values()[Id::bend] == 0);
}

TEST_CASE_METHOD(Home, "every parameter's control can learn, while it is in view") {
    Desk desk(settings, scratch.folder);
    desk.learning.setVisible(true);
    for (plugin::midi::Target target = 0; target < plugin::midi::targetCount; ++target) {
        const juce::String name = plugin::toJuce(plugin::midi::targetSpec(target).name);
        CAPTURE(name);
        CHECK(std::ranges::any_of(allIn<juce::Button>(desk.learning), [&](juce::Button* badge) {
            return badge->getTooltip().endsWith(" " + (name == "Instant" ? "Quality" : name) + ".");
        }));
    }
    CHECK(namedIn<juce::Button>(desk.learning, "Learn Speed").isVisible());
    CHECK_FALSE(namedIn<juce::Button>(desk.learning, "Learn Bend").isVisible());
}

TEST_CASE_METHOD(Home, "programs from 65 on pick one's own presets, in the menu's order") {
    (scratch / "Presets").createDirectory();
    Desk desk(settings, scratch.folder);
    (scratch / "Presets/2 Verse.lapsepreset").replaceWithText("Lapse state 2\npitch=2\nend\n");
    (scratch / "Presets/10 Solo.lapsepreset").replaceWithText("Lapse state 3\npitch=10\nend\n");
    desk.send(juce::MidiMessage::programChange(1, 65));
    desk.send(juce::MidiMessage::programChange(1, 66));
    CHECK(desk.processor.values()[Id::pitch] == 10);
    CHECK(namedIn<juce::ComboBox>(desk.view, "Preset").getText() == "10 Solo");
}

TEST_CASE_METHOD(Home, "a footswitch on Play starts a clip that has ended again") {
    settings.setValue("midi", "play cc 80 channel 1 toggle 1\nnonsense");
    Desk desk(settings, scratch.folder);
    CHECK_THAT(desk.processor.notice().latest().text, Catch::StartsWith("1 of the learnt"));
    desk.processor.openClip(scratch.write("short.wav", {sine(440, 0.5)}));
    desk.processor.clipSlot().waitUntilLoaded();
    desk.processor.clipSlot().setLooping(false);
    desk.send(controller(80, 127));
    CHECK((peak(desk.heard) > 0.4 && !desk.processor.clipSlot().playing()));
    desk.send(controller(80, 127));
    CHECK(desk.app.speakerPeak() > 0.4);
}

TEST_CASE("a MIDI input opens each time that it is plugged in, until it is turned off") {
    std::set<juce::String> open;
    const editor::MidiPorts::Switches switches{
        [&](const juce::String& id) { return open.contains(id); },
        [&](const juce::String& id, bool wanted) { wanted ? void(open.insert(id)) : void(open.erase(id)); }};
    const juce::MidiDeviceInfo pedal{"Pedal", "20-0"}, keys{"Keys", "24-0"}, keysElsewhere{"Keys", "28-0"};
    editor::MidiPorts ports(switches, {""});
    ports.follow({pedal, keys});
    CHECK(open.size() == 2);
    open.erase(keys.identifier);
    ports.follow({keys});
    CHECK((open.empty() && !ports.anyOpen() && ports.namesOff() == juce::StringArray("Keys")));
    ports.follow({pedal, keys});
    CHECK(open == std::set{pedal.identifier});

    open.clear();
    editor::MidiPorts nextRun(switches, ports.namesOff());
    nextRun.follow({keysElsewhere});
    CHECK(open.empty());
    open.insert(keysElsewhere.identifier);
    nextRun.follow({keysElsewhere});
    CHECK((nextRun.anyOpen() && nextRun.namesOff().isEmpty()));
}

} // namespace
} // namespace lapse::rig
