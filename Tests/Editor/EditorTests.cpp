#include "Editor/Editor.h"
#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

using editor::Editor;

void gatherChildren(juce::Component& parent, std::vector<juce::Component*>& found) {
    for (juce::Component* child : parent.getChildren()) {
        found.push_back(child);
        gatherChildren(*child, found);
    }
}

/// An open editor, worked through the names that a screen reader would speak.
struct Window : Juce {
    Window() {
        prepare(processor, 1);
        processor.clipSlot().waitUntilLoaded();
        view = std::make_unique<Editor>(processor);
        view->addToDesktop(0);
        view->setVisible(true);
    }

    template <typename Kind>
    [[nodiscard]] std::vector<Kind*> all() const {
        std::vector<juce::Component*> children;
        gatherChildren(*view, children);
        std::vector<Kind*> found;
        for (juce::Component* child : children)
            if (auto* match = dynamic_cast<Kind*>(child))
                found.push_back(match);
        return found;
    }

    template <typename Kind>
    [[nodiscard]] Kind& named(const juce::String& title) const {
        for (Kind* each : all<Kind>())
            if (each->getTitle() == title)
                return *each;
        throw std::runtime_error("nothing is named " + title.toStdString());
    }

    /// Plays the audio as it would come, a thirtieth of a second between polls.
    void show(const Channel& audio) {
        play(processor, {audio},
             {.beforeBlock = [this](int) { view->poll(); }, .blockSamples = {second / 30}});
    }

    [[nodiscard]] double valueOf(Id id) const { return processor.values()[id]; }

    Processor processor;
    std::unique_ptr<Editor> view;
};

juce::MouseEvent mouseAt(juce::Component& target, float fromShare, float toShare) {
    const juce::Rectangle<float> area = target.getLocalBounds().toFloat();
    const juce::Time now = juce::Time::getCurrentTime();
    return {juce::Desktop::getInstance().getMainMouseSource(),
            area.getRelativePoint(toShare, 0.5F),
            {},
            0,
            0,
            0,
            0,
            0,
            &target,
            &target,
            now,
            area.getRelativePoint(fromShare, 0.5F),
            now,
            1,
            fromShare != toShare};
}

void dragAcross(juce::Component& target, float fromShare, float toShare) {
    target.mouseDown(mouseAt(target, fromShare, fromShare));
    target.mouseDrag(mouseAt(target, fromShare, toShare));
    target.mouseUp(mouseAt(target, fromShare, toShare));
}

TEST_CASE_METHOD(Window, "every parameter has a control, with a name and a tooltip, that Tab reaches") {
    juce::StringArray reached;
    for (const int source : {0, 1}) {
        set(processor, Id::source, source);
        view->poll();
        for (juce::Component* control : juce::KeyboardFocusTraverser().getAllComponents(view.get())) {
            auto* const tip = dynamic_cast<juce::TooltipClient*>(control);
            CAPTURE(control->getTitle());
            CHECK((control->getTitle().isNotEmpty() && tip != nullptr && tip->getTooltip().isNotEmpty()));
            reached.add(control->getTitle().upToFirstOccurrenceOf(":", false, false));
        }
    }
    for (const plugin::ParameterSpec& spec : plugin::parameterSpecs()) {
        CAPTURE(spec.name);
        CHECK(reached.contains(plugin::toJuce(spec.name)));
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
    named<juce::Button>("Freeze").onClick();
    named<juce::Button>("Source: Clip").onClick();
    named<juce::ComboBox>("DFT Window").setSelectedItemIndex(2, juce::sendNotificationSync);
    CHECK((valueOf(Id::freeze) == 1 && valueOf(Id::source) == 1 && valueOf(Id::dftWindow) == 2));

    view->poll();
    auto& presets = named<juce::ComboBox>("Preset");
    CHECK(presets.getText() == "Neutral (edited)");
    presets.setSelectedItemIndex(0, juce::sendNotificationSync);
    CHECK(valueOf(Id::freeze) == 0);
}

TEST_CASE_METHOD(Window, "the measured SNR is near the prediction on noise, and silence gives no reading") {
    const auto& measured = named<editor::Plot>("Measured SNR");
    show(Channel(second));
    CHECK(measured.readout() == "no reading");

    const auto [taps, paperDb] = GENERATE(table<int, double>({{5, 15.3}, {20, 62.9}}));
    set(processor, Id::taps, taps);
    processor.reset();
    show(noise(3 * second, 0.2, 1));
    CHECK(named<editor::Plot>("Predicted SNR by taps").readout().getDoubleValue() ==
          Approx(paperDb).margin(0.3));
    // The prediction is for the MDCT grid, and the frames between its points differ by up to 10 dB.
    CHECK(measured.readout().getDoubleValue() == Approx(paperDb).margin(10));

    set(processor, Id::exact, 1);
    show(noise(second / 2, 0.2, 1));
    CHECK(measured.readout() == "exact");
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
    const Scratch scratch;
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
    const int width = GENERATE(plugin::leastEditorWidth, plugin::mostEditorWidth);
    view->setBoundsConstrained({0, 0, width, width * view->getHeight() / view->getWidth()});
    const auto& bypass = named<juce::Button>("Bypass");
    CHECK(view->getLocalArea(&bypass, bypass.getLocalBounds()).getRight() ==
          Approx(0.985 * width).epsilon(0.01));
    const std::string saved = stateOf(processor);
    Processor reopened;
    restore(reopened, saved);
    CHECK(Editor(reopened).getWidth() == width);
}

TEST_CASE_METHOD(Juce, "the editor opens and closes while audio runs and parameters move") {
    Processor processor(editor::makeEditor);
    prepare(processor, 2);
    openAndCloseEditorWhilePlaying(processor);
}

} // namespace
} // namespace lapse::rig
