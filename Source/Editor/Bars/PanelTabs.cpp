#include "Editor/Bars/PanelTabs.h"

namespace lapse::editor {

PanelTabs::PanelTabs(plugin::Processor& processor) : processor_(processor) {
    describe(converter_, "Converter", "Shows the converter's controls and plots.");
    describe(pedal_, "Pedal", "Shows Bend, the four voices, MIDI notes and the limiter.");
    for (Tab* tab : {&converter_, &pedal_}) {
        tab->setToggleable(true);
        tab->onClick = [this, tab] { showPedal(tab == &pedal_); };
        addAndMakeVisible(tab);
    }
}

void PanelTabs::showPedal(bool shown) {
    plugin::EditorLayout layout = processor_.editorLayout();
    layout.showsPedal = shown;
    processor_.setEditorLayout(layout);
}

void PanelTabs::poll() {
    const bool shown = processor_.editorLayout().showsPedal;
    converter_.setToggleState(!shown, juce::dontSendNotification);
    pedal_.setToggleState(shown, juce::dontSendNotification);
    const players::Controls controls = processor_.values().controls();
    pedal_.setMarked(!shown &&
                     (controls.bendSemitones != 0 || controls.keysPlay || controls.voices.mainLevelDb != 0 ||
                      std::ranges::any_of(controls.voices.extra, engine::sounds)));
}

void PanelTabs::resized() {
    juce::Rectangle<int> row = getLocalBounds();
    place(converter_, row, 0, 92);
    place(pedal_, row, 6, 62);
}

void PanelTabs::Tab::setMarked(bool marked) {
    if (std::exchange(marked_, marked) == marked)
        return;
    setDescription(marked ? "in use" : "");
    repaint();
}

void PanelTabs::Tab::paintButton(juce::Graphics& graphics, bool hovered, bool /*pressed*/) {
    juce::Rectangle<float> area = getLocalBounds().toFloat();
    if (hasKeyboardFocus(false))
        drawFocusRing(graphics, area);
    const juce::Colour plain = getToggleState() || hovered ? colours::text : colours::dimText;
    drawText(graphics, getName().toUpperCase(), area, font(12.5F, true).withExtraKerningFactor(0.12F),
             marked_ ? colours::amber : plain, juce::Justification::centred);
    if (getToggleState()) {
        graphics.setColour(colours::dimText);
        graphics.fillRoundedRectangle(area.removeFromBottom(2).reduced(6, 0), 1);
    }
}

} // namespace lapse::editor
