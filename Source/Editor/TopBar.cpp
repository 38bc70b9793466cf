#include "Editor/TopBar.h"

#include "Plugin/Presets.h"

namespace lapse::editor {

TopBar::TopBar(plugin::Processor& processor)
    : processor_(processor),
      live_(processor.parameter(Id::source), "Live", "Stretch and shift the input as it plays.", 0),
      clip_(processor.parameter(Id::source), "Clip", "Stretch and shift an audio file.", 1),
      quality_(processor.parameter(Id::quality),
               "Longer frames are cleaner in the bass and add latency. A change interrupts the sound."),
      bypass_(processor.parameter(Id::bypass), "Bypass", "Pass the input through, with the same latency.") {
    live_.setConnectedEdges(juce::Button::ConnectedOnRight);
    clip_.setConnectedEdges(juce::Button::ConnectedOnLeft);
    bypass_.setColour(juce::TextButton::buttonOnColourId, colours::coral);

    presets_.setTitle("Preset");
    presets_.setTooltip("Factory presets. They leave the quality and the clip as they are.");
    for (const std::string_view name : plugin::presetNames)
        presets_.addItem(toJuce(name), presets_.getNumItems() + 1);
    presets_.onChange = [this] { processor_.applyPreset(presets_.getSelectedItemIndex()); };

    for (Component* child : std::initializer_list<Component*>{&live_, &clip_, &presets_, &quality_, &bypass_})
        addAndMakeVisible(child);
}

void TopBar::poll() {
    // An edited preset is no item of the list, so choosing the preset again puts it back.
    const int preset = processor_.getCurrentProgram();
    const plugin::Values values = processor_.values();
    const juce::String name =
        processor_.getProgramName(preset) + (plugin::withPreset(values, preset) == values ? "" : " (edited)");
    if (std::exchange(shownPreset_, name) != name)
        presets_.setText(name, juce::dontSendNotification);
}

void TopBar::paint(juce::Graphics& graphics) {
    // An attack that dies away ever more slowly, as on the icon.
    const float middle = static_cast<float>(getHeight()) / 2;
    constexpr std::array<juce::Point<float>, 5> bars{{{4, 26}, {9, 21}, {15.5F, 16}, {24.5F, 11}, {36, 7}}};
    for (const juce::Point<float>& bar : bars) {
        graphics.setColour(&bar == &bars.back() ? colours::teal : colours::amber);
        graphics.fillRoundedRectangle(bar.x, middle - bar.y / 2, 3, bar.y, 1.5F);
    }
    drawText(graphics, "LAPSE", getLocalBounds().withTrimmedLeft(52).toFloat(),
             font(24, true).withExtraKerningFactor(0.16F), colours::text);
    drawCaption(graphics, presets_, "Preset");
    drawCaption(graphics, quality_, "Quality");
}

void TopBar::resized() {
    juce::Rectangle<int> row = getLocalBounds().withSizeKeepingCentre(getWidth(), rowHeight + 2);
    bypass_.setBounds(row.removeFromRight(88));
    place(live_, row, 190, 80);
    place(clip_, row, 1, 80);
    place(presets_, row, 152, 210);
    place(quality_, row, 75, 120);
}

} // namespace lapse::editor
