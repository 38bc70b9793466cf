#include "Editor/Bars/PanelTabs.h"

namespace lapse::editor {

using plugin::LowerPanel;

PanelTabs::PanelTabs(plugin::Processor& processor) : processor_(processor) {
    const auto add = [this](LowerPanel panel, const juce::String& tip) {
        Tab& tab = tabOf(panel);
        describe(tab, tab.getName(), tip);
        tab.setToggleable(true);
        tab.onClick = [this, panel] {
            plugin::EditorLayout layout = processor_.editorLayout();
            layout.panel = panel;
            processor_.setEditorLayout(layout);
        };
        addAndMakeVisible(tab);
    };
    add(LowerPanel::converter, "Shows the converter's controls and plots.");
    add(LowerPanel::pedal, "Shows Bend, the four voices, MIDI notes and the limiter.");
    add(LowerPanel::practice, "Shows the song's loops and markers, the trainer, and which part is heard.");
}

void PanelTabs::poll() {
    const Tab& shown = tabOf(processor_.editorLayout().panel);
    for (Tab& tab : tabs_)
        tab.setToggleState(&tab == &shown, juce::dontSendNotification);
    const auto mark = [&](LowerPanel panel, bool inUse) {
        tabOf(panel).setMarked(inUse && &tabOf(panel) != &shown);
    };
    const players::Controls controls = processor_.values().controls();
    const players::ClipControls& clip = controls.clip;
    mark(LowerPanel::pedal, controls.bendSemitones != 0 || controls.keysPlay ||
                                controls.voices.mainLevelDb != 0 ||
                                std::ranges::any_of(controls.voices.extra, engine::sounds));
    mark(LowerPanel::practice,
         controls.isolation != Isolation() ||
             (controls.source == players::Source::clip &&
              (clip.training.on || clip.gapBeats > 0 || clip.countsIn || controls.inputGain > 0)));
}

void PanelTabs::resized() {
    juce::Rectangle<int> row = getLocalBounds();
    place(tabOf(LowerPanel::converter), row, 0, 92);
    place(tabOf(LowerPanel::pedal), row, 4, 58);
    place(tabOf(LowerPanel::practice), row, 4, 80);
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
