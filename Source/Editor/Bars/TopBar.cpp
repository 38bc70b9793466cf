#include "Editor/Bars/TopBar.h"

namespace lapse::editor {

TopBar::TopBar(Edits& edits, const juce::File& folder)
    : edits_(edits),
      input_(edits, Id::source, "Input",
             "Stretch and shift what comes in, as it is played. It has settings of its own.", 0),
      clip_(edits, Id::source, "Clip", "Stretch and shift an audio file. Each has settings of its own.", 1),
      presets_(edits, *this, folder.getChildFile("Presets")),
      bypass_(
          edits, Id::bypass, "Bypass",
          "Passes the input through, with the same latency. In the app, a clip plays as it was recorded.") {
    input_.setConnectedEdges(juce::Button::ConnectedOnRight);
    clip_.setConnectedEdges(juce::Button::ConnectedOnLeft);
    input_.onClick = [this] { switchTo(players::Source::live); };
    clip_.onClick = [this] { switchTo(players::Source::clip); };
    bypass_.setColour(juce::TextButton::buttonOnColourId, colours::coral);

    describe(undo_, "Undo", "Takes back your last change. Ctrl+Z, or Command-Z on a Mac.");
    describe(redo_, "Redo", "Makes the change again. The keys for Undo, with Shift.");
    undo_.setConnectedEdges(juce::Button::ConnectedOnRight);
    redo_.setConnectedEdges(juce::Button::ConnectedOnLeft);
    undo_.onClick = [this] { edits_.undo(); };
    redo_.onClick = [this] { edits_.redo(); };

    for (Component* child :
         std::initializer_list<Component*>{&input_, &clip_, &undo_, &redo_, &presets_, &quality_, &bypass_})
        addAndMakeVisible(child);
}

void TopBar::switchTo(players::Source source) {
    edits_.make([&] { edits_.processor().sources().switchTo(source); });
}

void TopBar::poll() {
    plugin::Processor& processor = edits_.processor();
    undo_.setEnabled(processor.history().canUndo());
    redo_.setEnabled(processor.history().canRedo());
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
    place(input_, row, 168, 68);
    place(clip_, row, 1, 68);
    place(undo_, row, 20, 56);
    place(redo_, row, 1, 56);
    row = row.removeFromRight(502);
    place(presets_, row, 0, 194);
    place(quality_, row, 64, 156);
    place(bypass_, row, 12, 76);
}

} // namespace lapse::editor
