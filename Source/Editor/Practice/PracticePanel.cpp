#include "Editor/Practice/PracticePanel.h"

namespace lapse::editor {

using plugin::Action;

PracticePanel::PracticePanel(Edits& edits)
    : processor_(edits.processor()), actions_{{{edits, Action::loopStart},
                                               {edits, Action::back},
                                               {edits, Action::previousLoop},
                                               {edits, Action::nextLoop},
                                               {edits, Action::slower},
                                               {edits, Action::faster}}},
      marks_(edits), trainer_(edits), part_(edits) {
    for (ActionButton& action : actions_)
        addAndMakeVisible(action);
    for (Component* box : std::initializer_list<Component*>{&marks_, &trainer_, &part_}) {
        box->setMouseClickGrabsKeyboardFocus(false);
        addAndMakeVisible(box);
    }
}

void PracticePanel::poll() {
    const bool hearsClip = processor_.values().controls().source == players::Source::clip;
    for (Component* child : getChildren())
        if (child != &part_)
            child->setAlpha(hearsClip ? 1 : 0.45F);
    marks_.setEnabled(hearsClip);
}

void PracticePanel::resized() {
    constexpr int buttonWidth = 88, withinPair = 2, betweenPairs = 16;
    juce::Rectangle<int> area = getLocalBounds().reduced(gap);
    juce::Rectangle<int> row =
        area.removeFromTop(rowHeight).removeFromRight(3 * (2 * buttonWidth + withinPair + betweenPairs));
    for (std::size_t index = 0; index < actions_.size(); ++index)
        place(actions_[index], row, index % 2 == 0 ? betweenPairs : withinPair, buttonWidth);

    area.removeFromTop(gap - 2);
    place(marks_, area, 0, area.getWidth() - TrainerBox::width - PartBox::width - 2 * 9);
    place(trainer_, area, 9, TrainerBox::width);
    place(part_, area, 9, PartBox::width);
}

} // namespace lapse::editor
