#include "Editor/Window.h"

namespace lapse::rig {
namespace {

TEST_CASE_METHOD(Window, "the pedal's controls stay out of sight until they are asked for") {
    const auto shown = [&](const char* title) { return named<editor::Dial>(title).isShowing(); };
    CHECK((shown("Taps (m_tot)") && !shown("Bend") && !named<juce::Button>("Limiter").isShowing()));
    choosePreset(*this, "Fifths");
    view->poll();
    CHECK((shown("Bend") && !shown("Taps (m_tot)") && !processor.meters().snr.wantsFrame(1e6)));
    reopen();
    CHECK(shown("Voice 2 Level"));

    // Out of sight, its tab says whether it is changing the sound.
    click("Converter");
    CHECK((named<juce::Button>("Pedal").getDescription() == "in use" &&
           processor.meters().snr.wantsFrame(2e6)));
    choosePreset(*this, "Neutral");
    view->poll();
    CHECK(named<juce::Button>("Pedal").getDescription().isEmpty());
}

TEST_CASE_METHOD(Window, "a voice is typed on and off") {
    click("Pedal");
    CHECK(textOf("Voice 4 Level") == "Off");
    type("Voice 4 Pitch", "8 ct");
    type("Voice 4 Level", "-4,5");
    type("Voice 4 Pan", "-30 %");
    CHECK(processor.values().controls().voices.extra[2] == Voice{0.08, -4.5, -0.3});
    type("Voice 4 Level", "off");
    CHECK((valueOf(Id::voice4Level) == -60 && textOf("Message").empty()));
}

TEST_CASE_METHOD(Window, "the pitch wheel has a switch, and leaves no bend behind when that goes off") {
    const auto bendAfterWheel = [&](int value) {
        play(processor, {Channel(64)}, {.midi = timed({{0, juce::MidiMessage::pitchWheel(1, value)}})});
        return valueOf(Id::bend);
    };
    CHECK(bendAfterWheel(0) == -100);
    click("Pitch wheel");
    CHECK((bendAfterWheel(100) == 0 && !named<juce::Button>("Pitch wheel").getToggleState()));
}

TEST_CASE_METHOD(Window, "one menu chooses among four qualities, and a choice is one step to undo") {
    auto& menu = named<juce::ComboBox>("Quality");
    REQUIRE(menu.getNumItems() == 4);
    for (const auto& [place, quality] :
         {std::pair{1, Quality::live}, {2, Quality::balanced}, {0, Quality::instant}, {3, Quality::studio}}) {
        menu.setSelectedItemIndex(place, juce::sendNotificationSync);
        view->poll();
        CHECK(processor.values().quality() == quality);
    }
    click("Undo");
    CHECK((menu.getText() == "Instant, 5 ms" && valueOf(Id::quality) == 1));
}

TEST_CASE_METHOD(Window, "the meter shows an over until it is clicked") {
    auto& meter = named<editor::LevelMeter>("Output level");
    show(sine(440, 0.5));
    CHECK(meter.getDescription() == "-6.0 dB");
    set(processor, Id::gain, 9);
    show(sine(440, 0.5));
    show(Channel(4 * second));
    CHECK(meter.getDescription().startsWith("Over +3."));
    meter.mouseUp(mouseAt(meter, 0.5F, 0.5F));
    CHECK(meter.getDescription() == "silent");

    click("Limiter");
    show(Channel(second / 10));
    show(sine(440, 0.5));
    CHECK(meter.getDescription() == "-0.1 dB");
}

} // namespace
} // namespace lapse::rig
