#include "Editor/Practice/TrainerBox.h"

namespace lapse::editor {

TrainerBox::TrainerBox(Edits& edits)
    : processor_(edits.processor()),
      trainer_(edits, Id::trainer, "Trainer",
               "Plays the loop from its start, and works its speed up step by step. Key: T."),
      countIn_(edits, Id::countIn, "Count-in",
               "Clicks four beats before each pass, at the clip's tempo as you hear it."),
      from_(edits, Id::trainerFrom, Dial::Shape::field, "The speed that the trainer starts at."),
      to_(edits, Id::trainerTo, Dial::Shape::field, "The speed that it ends at, and stays at."),
      step_(edits, Id::trainerStep, Dial::Shape::field,
            "The size of a step, in percent of the song's own speed."),
      passes_(edits, Id::trainerPasses, Dial::Shape::field, "How often the loop is played at each speed."),
      gap_(edits, Id::gap, Dial::Shape::field,
           "Silence after each pass of the loop, with or without the trainer.") {
    trainer_.onClick = [&edits] { edits.toggleTrainer(); };
    progress_.setTitle("Trainer progress");
    progress_.setFont(font(13.5F, true));
    progress_.setJustificationType(juce::Justification::centred);
    progress_.setMouseClickGrabsKeyboardFocus(false);
    for (Component* child : std::initializer_list<Component*>{&trainer_, &progress_, &from_, &to_, &step_,
                                                              &passes_, &gap_, &countIn_})
        addAndMakeVisible(child);
}

void TrainerBox::poll() {
    const players::Training training = processor_.values().controls().clip.training;
    const auto [step, pass] = processor_.meters().trainer.load();
    const int lastStep = training.lastStep(), passes = training.passesPerStep;
    const bool arrived = step >= lastStep;
    const juce::String speed = valueText(Id::speed, training.speedAt(step));
    juce::String text = juce::String(lastStep * passes) +
                        (lastStep * passes == 1 ? " pass to " : " passes to ") +
                        valueText(Id::speed, training.toSpeed);
    if (training.on)
        text = arrived ? "Reached " + speed + ", pass " + juce::String(pass + 1)
                       : speed + ", pass " + juce::String(pass + 1) + " of " + juce::String(passes);
    progress_.setText(text, juce::dontSendNotification);
    progress_.setColour(juce::Label::textColourId, training.on ? colours::text : colours::dimText);
    const double share = arrived ? 1 : std::min(1.0, (step + static_cast<double>(pass) / passes) / lastStep);
    if (std::exchange(doneShare_, training.on ? share : 0) != doneShare_)
        repaint();
}

void TrainerBox::paint(juce::Graphics& graphics) {
    drawWell(graphics, getLocalBounds());
    const juce::Rectangle<float> bar = progress_.getBounds().toFloat();
    graphics.setColour(colours::panel);
    graphics.fillRoundedRectangle(bar, 6);
    graphics.setColour(colours::amber.withAlpha(0.3F));
    graphics.fillRoundedRectangle(bar.withWidth(bar.getWidth() * static_cast<float>(doneShare_)), 6);
    drawCaption(graphics, from_, "From");
    drawCaption(graphics, to_, "to");
    drawCaption(graphics, step_, "By");
    drawCaption(graphics, passes_, "every");
    drawCaption(graphics, gap_, "Gap");
}

void TrainerBox::resized() {
    juce::Rectangle<int> area = getLocalBounds().reduced(8);
    const auto nextRow = [&] { return area.removeFromTop(rowHeight + 8).withHeight(rowHeight); };
    juce::Rectangle<int> row = nextRow();
    place(trainer_, row, 0, 84);
    progress_.setBounds(row.withTrimmedLeft(6));
    for (const auto& [left, right] : std::initializer_list<std::pair<Component*, Component*>>{
             {&from_, &to_}, {&step_, &passes_}, {&gap_, &countIn_}}) {
        row = nextRow();
        place(*left, row, 48, 110);
        place(*right, row, 56, 110);
    }
}

} // namespace lapse::editor
