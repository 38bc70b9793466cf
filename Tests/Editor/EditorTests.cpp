#include "Editor/Window.h"

namespace lapse::rig {
namespace {

TEST_CASE_METHOD(Window, "every parameter has a control, with a name and a tooltip, that Tab reaches") {
    juce::StringArray reached;
    for (const auto& [source, tab] : {std::pair(0, "Converter"), {1, "Pedal"}, {1, "Practice"}}) {
        set(processor, Id::source, source);
        click(tab);
        for (juce::Component* control : juce::KeyboardFocusTraverser().getAllComponents(view.get())) {
            auto* const tip = dynamic_cast<juce::TooltipClient*>(control);
            CAPTURE(control->getTitle());
            CHECK((control->getTitle().isNotEmpty() && tip != nullptr && tip->getTooltip().isNotEmpty()));
            reached.add(control->getTitle().upToFirstOccurrenceOf(":", false, false));
        }
    }
    for (const plugin::ParameterSpec& spec : plugin::parameterSpecs()) {
        CAPTURE(spec.name);
        CHECK(reached.contains(spec.id == Id::instant ? "Quality" : plugin::toJuce(spec.name)));
    }
}

TEST_CASE_METHOD(Window,
                 "a dial takes typed values and keys, follows automation, and resets on a double-click") {
    auto& speed = named<editor::Dial>("Speed");
    auto& text = named<juce::Label>("Speed");
    text.setText("75 %", juce::sendNotificationSync);
    CHECK(valueOf(Id::speed) == 0.75);
    text.setText("fast", juce::sendNotificationSync);
    speed.keyPressed(juce::KeyPress(juce::KeyPress::upKey));
    CHECK(valueOf(Id::speed) == 0.76);

    set(processor, Id::speed, 2.5);
    view->poll();
    CHECK(text.getText().startsWith("2.50"));
    speed.mouseDoubleClick(mouseAt(speed, 0.5F, 0.5F));
    CHECK(valueOf(Id::speed) == 1);
}

TEST_CASE_METHOD(Window, "switches, pickers and presets reach their parameters") {
    named<juce::Button>("Source: Clip").onClick();
    named<juce::Button>("Freeze").onClick();
    named<juce::ComboBox>("DFT Window").setSelectedItemIndex(2, juce::sendNotificationSync);
    CHECK((valueOf(Id::freeze) == 1 && valueOf(Id::source) == 1 && valueOf(Id::dftWindow) == 2));

    view->poll();
    auto& presets = named<juce::ComboBox>("Preset");
    CHECK(presets.getText() == "Neutral (edited)");
    presets.setSelectedItemIndex(0, juce::sendNotificationSync);
    CHECK(valueOf(Id::freeze) == 0);
}

TEST_CASE_METHOD(Window, "the measured SNR is near the prediction on noise, and silence gives no reading") {
    const auto& measured = named<editor::SnrPlot>("Measured SNR");
    show(Channel(second));
    CHECK(measured.readout() == "no reading");

    const auto [taps, paperDb] = GENERATE(table<int, double>({{5, 15.3}, {20, 62.9}}));
    set(processor, Id::taps, taps);
    set(processor, Id::speed, GENERATE(1.0, 0.77));
    processor.reset();
    show(noise(3 * second, 0.2, 1));
    CHECK(named<editor::Plot>("Predicted SNR by taps").readout().getDoubleValue() ==
          Approx(paperDb).margin(0.3));
    CHECK(measured.readout().getDoubleValue() == Approx(measured.predictedDb().value_or(0)).margin(1));
}

TEST_CASE_METHOD(Window, "Exact and Freeze draw something other than silence does") {
    auto& measured = named<editor::SnrPlot>("Measured SNR");
    const auto colouredPixels = [&] {
        const juce::Image picture =
            measured.createComponentSnapshot(measured.getLocalBounds().withTrimmedTop(30));
        int count = 0;
        for (int y = 0; y < picture.getHeight(); ++y)
            for (int x = 0; x < picture.getWidth(); ++x)
                count += picture.getPixelAt(x, y).getSaturation() > 0.4F &&
                         picture.getPixelAt(x, y).getBrightness() > 0.5F;
        return count;
    };
    const auto playInRealTime = [&](const Channel& audio) {
        play(processor, {audio},
             {.beforeBlock = [](int) { turnMessageLoop(40); }, .blockSamples = {second / 25}});
    };
    const Id id = GENERATE(Id::exact, Id::freeze);
    CAPTURE(id);
    set(processor, id, 1);
    playInRealTime(Channel(second / 2));
    CHECK(colouredPixels() == 0);

    set(processor, id, id == Id::exact);
    show(noise(second / 2, 0.2, 1));
    set(processor, id, 1);
    playInRealTime(noise(second, 0.2, 2));
    CHECK(colouredPixels() > 20);
    CHECK_THAT(measured.readout().toStdString(), Catch::EndsWith(id == Id::exact ? "exact" : "dB, frozen"));
}

TEST_CASE_METHOD(Window, "nothing is measured once the editor is closed") {
    players::SnrMeter& meter = processor.meters().snr;
    CHECK(meter.wantsFrame(1e6));
    view.reset();
    CHECK_FALSE(meter.wantsFrame(2e6));
}

TEST_CASE_METHOD(Window, "dragging the predicted curve sets m_tot") {
    auto& plot = named<editor::Plot>("Predicted SNR by taps");
    dragAcross(plot, 0.5F, 0);
    CHECK(valueOf(Id::taps) == 1);
    dragAcross(plot, 0.5F, 0.4F);
    CHECK(valueOf(Id::taps) == 20);
    dragAcross(plot, 0.5F, 2);
    CHECK(valueOf(Id::taps) == 128);
}

TEST_CASE_METHOD(Window, "a dropped file becomes the source; a click seeks and a drag sets the loop") {
    view->filesDropped({scratch.write("drop.wav", {sine(220, 4)}).getFullPathName()}, 0, 0);
    processor.clipSlot().waitUntilLoaded();
    view->poll();
    auto& waveform = named<editor::Waveform>("Waveform");
    CHECK(waveform.isShowing());

    dragAcross(waveform, 0.75F, 0.75F);
    show(Channel(second / 2));
    CHECK(processor.meters().playheadSeconds == Approx(3).margin(0.01));
    dragAcross(waveform, 0.5F, 0.25F);
    CHECK(processor.clipSlot().loop() == players::Loop{true, 1, 2});
    view->poll();
    dragAcross(waveform, 0.5F, 0.625F);
    CHECK(processor.clipSlot().loop() == players::Loop{true, 1, 2.5});

    view->filesDropped({(scratch / "absent.wav").getFullPathName()}, 0, 0);
    processor.clipSlot().waitUntilLoaded();
    view->poll();
    CHECK(named<juce::Label>("Message").getText().contains("missing"));
}

TEST_CASE_METHOD(Window, "the controls scale with the window, which keeps its size") {
    const int width = GENERATE(as<int>{}, plugin::leastEditorWidth, 2080);
    view->setBoundsConstrained({0, 0, width, 2 * width / 3});
    const auto& bypass = named<juce::Button>("Bypass");
    CHECK(view->getLocalArea(&bypass, bypass.getLocalBounds()).getRight() ==
          Approx(0.985 * width).epsilon(0.01));
    const std::string saved = stateOf(processor);
    Processor reopened;
    restore(reopened, saved);
    CHECK(Editor(reopened, scratch.folder).getBounds() == view->getLocalBounds());
}

TEST_CASE_METHOD(Window, "a size from a larger screen is fitted to this one") {
    processor.setEditorLayout({plugin::mostEditorWidth, plugin::mostEditorHeight, true});
    reopen();
    CHECK(juce::Desktop::getInstance().getDisplays().getPrimaryDisplay()->userArea.contains(
        view->getLocalBounds().expanded(0, 30).withY(0)));
}

TEST_CASE_METHOD(Window, "a click on a knob leaves its value alone") {
    set(processor, Id::pitch, -0.3);
    view->poll();
    auto& pitch = named<editor::Dial>("Pitch");
    const auto pressedAt = [&](float share) {
        const juce::MouseEvent event = mouseAt(pitch, 0.5F, share);
        return juce::MouseEvent(event.source, event.position, juce::ModifierKeys::leftButtonModifier, 0, 0, 0,
                                0, 0, &pitch, &pitch, event.eventTime, event.mouseDownPosition,
                                event.eventTime, 1, event.mouseWasDraggedSinceMouseDown());
    };
    const float toShare = GENERATE(0.5F, 0.51F, 0.8F);
    pitch.mouseDown(pressedAt(0.5F));
    pitch.mouseDrag(pressedAt(toShare));
    pitch.mouseUp(pressedAt(toShare));
    CHECK(valueOf(Id::pitch) == (toShare < 0.8F ? -0.3 : 5));
}

TEST_CASE_METHOD(Window, "what is typed and cannot be used is answered") {
    type("Speed", "60");
    CHECK((valueOf(Id::speed) == 0.6 && textOf("Message").empty()));
    type("Speed", "120 bpm");
    CHECK_THAT(textOf("Message"), Catch::Contains("Only a clip"));
    type("Speed", "fast");
    CHECK_THAT(textOf("Message"), Catch::Contains("\"fast\" is not understood"));
    CHECK(valueOf(Id::speed) == 0.6);
    type("Pitch", "30");
    CHECK_THAT(textOf("Message"), Catch::Contains("out of range"));
    type("Taps (m_tot)", "1");
    CHECK((textOf("Taps (m_tot)") == "1 tap" && textOf("Message").empty()));
}

TEST_CASE_METHOD(Window, "the input is in time after a slow clip, and says why when it is not") {
    click("Source: Clip");
    type("Speed", "0.5");
    click("Reverse");
    click("Source: Input");
    CHECK((valueOf(Id::speed) == 1 && valueOf(Id::reverse) == 0));
    reopen();
    click("Source: Clip");
    CHECK((valueOf(Id::speed) == 0.5 && valueOf(Id::reverse) == 1));

    set(processor, Id::source, 0);
    set(processor, Id::reverse, 0);
    show(sine(440, 0.2));
    CHECK(all<editor::LivePanel>().front()->getDescription().contains("up to 1.00 s late"));
    CHECK(named<editor::LevelMeter>("Input level").getDescription() == "-6.0 dB");
    click("Catch up");
    CHECK(valueOf(Id::speed) == 1);
}

TEST_CASE_METHOD(Window, "each quality shows the latency that it has, with the device's") {
    processor.setDeviceLatencySamples(second / 100);
    const int place = GENERATE(0, 1, 2, 3);
    view->poll();
    const juce::String text = named<juce::ComboBox>("Quality").getItemText(place);
    setQuality(processor, (place + 3) % 4);
    prepare(processor, 1);
    view->poll();
    const double milliseconds = 1000.0 * processor.getLatencySamples() / second + 10;
    CHECK(text.fromFirstOccurrenceOf(",", false, false).getDoubleValue() == Approx(milliseconds).margin(0.5));
    CHECK(named<juce::ComboBox>("Quality").getText() == text);
    CHECK(textOf("Latency") == "Latency " + juce::String(milliseconds, 1) + " ms");
}

TEST_CASE_METHOD(Juce, "Arabic is drawn in joined letters, from the right") {
    const auto inkOf = [](const char* text) {
        const juce::Image picture(juce::Image::ARGB, 300, 60, true);
        {
            juce::Graphics graphics(picture);
            editor::drawText(graphics, plugin::toJuce(text), picture.getBounds().toFloat(), editor::font(40),
                             juce::Colours::white);
        }
        std::vector<int> columns(picture.getWidth());
        for (int x = 0; x < picture.getWidth(); ++x)
            for (int y = 0; y < picture.getHeight(); ++y)
                columns[x] += picture.getPixelAt(x, y).getAlpha() > 100 ? 1 : 0;
        std::erase(columns, 0);
        return columns;
    };
    // Joined, a letter is narrower than alone. The last letter here is the tall one, so that is on the left.
    CHECK(2 * inkOf("ببب").size() < 5 * inkOf("ب").size());
    const std::vector<int> word = inkOf("ببا");
    CHECK(std::ranges::max_element(word) - word.begin() < std::ssize(word) / 3);
}

TEST_CASE_METHOD(Juce, "the editor opens and closes while audio runs and parameters move") {
    Processor processor(editor::makeEditor);
    prepare(processor, 2);
    openAndCloseEditorWhilePlaying(processor);
}

} // namespace
} // namespace lapse::rig
