#include "Editor/SoundPanel.h"

namespace lapse::editor {

SoundPanel::SoundPanel(plugin::Processor& processor)
    : processor_(processor), speed_(processor.parameter(Id::speed), Dial::Shape::knob,
                                    "Speed, without a change of pitch: 0.25 to 4 live, 0.05 to 10 for a "
                                    "clip. Hold Shift for fine steps."),
      transients_(processor.parameter(Id::transients), Dial::Shape::knob, "From smooth pads to crisp drums."),
      pitch_(processor.parameter(Id::pitch), Dial::Shape::knob, "Pitch in semitones. Hold Shift for cents."),
      formant_(processor.parameter(Id::formantShift), Dial::Shape::knob,
               "Makes a voice or an instrument seem smaller or larger, without a change of pitch."),
      mix_(processor.parameter(Id::mix), Dial::Shape::knob,
           "Blends the result with the input, aligned in time."),
      gain_(processor.parameter(Id::gain), Dial::Shape::knob, "The level of the output."),
      freeze_(processor.parameter(Id::freeze), "Freeze", "Holds the sound for as long as it is on."),
      preserve_(processor.parameter(Id::formantPreserve), "Keep formants",
                "Leaves the formants where they are when the pitch moves, so that a voice stays natural.") {
    int order = 0;
    for (Component* child : std::initializer_list<Component*>{&speed_, &transients_, &freeze_, &pitch_,
                                                              &formant_, &preserve_, &mix_, &gain_}) {
        child->setExplicitFocusOrder(++order);
        addAndMakeVisible(child);
    }
}

void SoundPanel::poll() {
    const players::Controls controls = processor_.values().controls();
    const bool live = controls.source == players::Source::live;
    const double heard = live ? std::clamp(controls.speed, players::minLiveSpeed, players::maxLiveSpeed)
                              : players::clipSpeed(controls, processor_.meters().hostBeatsPerMinute);
    const juce::String remark =
        heard == controls.speed ? ""
                                : (live ? "Live stops at " : "Host tempo: ") + speed_.getTextFromValue(heard);
    if (std::exchange(speedRemark_, remark) != remark)
        repaint();
}

void SoundPanel::paint(juce::Graphics& graphics) {
    drawPanel(graphics, timeCard_, "Time");
    drawPanel(graphics, pitchCard_, "Pitch");
    drawPanel(graphics, outputCard_, "Output");
    for (const Dial* dial : {&speed_, &transients_, &pitch_, &formant_, &mix_, &gain_}) {
        const bool remarked = dial == &speed_ && speedRemark_.isNotEmpty();
        drawText(graphics, remarked ? speedRemark_ : dial->getTitle(),
                 dial->getBounds().expanded(20, 0).withY(dial->getBottom()).withHeight(16).toFloat(),
                 font(13.5F), remarked ? colours::amber : colours::dimText, juce::Justification::centred);
    }
}

void SoundPanel::resized() {
    juce::Rectangle<int> row = getLocalBounds();
    timeCard_ = row.removeFromLeft(372);
    pitchCard_ = row.withTrimmedLeft(gap).withWidth(372);
    outputCard_ = row.withTrimmedLeft(372 + 2 * gap);

    const auto stand = [](Dial& dial, juce::Rectangle<int> card, int centreX, int height) {
        dial.setBounds(card.getX() + centreX - 54, card.getBottom() - 26 - height, 108, height);
    };
    const auto fill = [&](juce::Rectangle<int> card, Dial& large, Dial& small, Switch& button) {
        stand(large, card, 128, 128);
        stand(small, card, 296, 90);
        button.setBounds(card.getRight() - gap - 128, card.getY() + gap, 128, rowHeight);
    };
    fill(timeCard_, speed_, transients_, freeze_);
    fill(pitchCard_, pitch_, formant_, preserve_);
    stand(mix_, outputCard_, 66, 90);
    stand(gain_, outputCard_, 174, 90);
}

} // namespace lapse::editor
