#include "Editor/Sound/SoundPanel.h"

namespace lapse::editor {

SoundPanel::SoundPanel(Edits& edits)
    : edits_(edits), speed_(edits, Id::speed, Dial::Shape::knob,
                            "Speed: 0.25 to 4 for the input, 0.05 to 10 for a clip. Type 0.6, 60 % "
                            "or 120 BPM. Hold Shift for fine steps."),
      transients_(edits, Id::transients, Dial::Shape::knob, "From smooth pads to crisp drums."),
      pitch_(edits, Id::pitch, Dial::Shape::knob, "Pitch in semitones. Hold Shift for cents."),
      formant_(edits, Id::formantShift, Dial::Shape::knob,
               "Makes a voice or an instrument seem smaller or larger, without a change of pitch."),
      mix_(edits, Id::mix, Dial::Shape::knob, "Blends the result with the input, aligned in time."),
      gain_(edits, Id::gain, Dial::Shape::knob, "The level of the output."),
      freeze_(edits, Id::freeze, "Freeze", "Holds the sound for as long as it is on."),
      reverse_(edits, Id::reverse, "Reverse", "Plays the clip backwards, or each cycle of the input."),
      varispeed_(edits, Id::varispeed, "Varispeed", "Makes the pitch follow the speed, as on tape."),
      preserve_(edits, Id::formantPreserve, "Keep formants",
                "Leaves the formants where they are when the pitch moves, so that a voice stays natural.") {
    int order = 0;
    for (Component* child :
         std::initializer_list<Component*>{&speed_, &transients_, &freeze_, &reverse_, &varispeed_, &pitch_,
                                           &formant_, &preserve_, &mix_, &gain_}) {
        child->setExplicitFocusOrder(++order);
        addAndMakeVisible(child);
    }
    speed_.onTyped = [this](const juce::String& text) { return fitTempo(text); };
}

bool SoundPanel::fitTempo(const juce::String& text) {
    if (!text.trim().endsWithIgnoreCase("bpm"))
        return false;
    if (edits_.processor().values().controls().source != players::Source::clip)
        edits_.warn("Only a clip has a tempo to change. For the input, type a speed such as 0.5 or 50 %.");
    else if (const std::optional<double> tempo = typedValue(edits_, Id::clipTempo, text))
        edits_.fitClipTo(*tempo);
    return true;
}

void SoundPanel::poll() {
    plugin::Processor& processor = edits_.processor();
    const players::Controls controls = processor.values().controls();
    const bool live = controls.source == players::Source::live;
    const double tempo = processor.leadingTempo();
    const double speed = live ? players::liveSpeed(controls) : processor.practice().heardSpeed();
    juce::String speedRemark, pitchRemark;
    if (!live && controls.clip.training.on)
        speedRemark = "Trainer: " + valueText(Id::speed, speed);
    else if (!live && controls.clip.followTempo && tempo > 0)
        speedRemark = juce::String(tempo, 1) + " BPM: " + valueText(Id::speed, speed);
    else if (speed != controls.speed)
        speedRemark = "Input stops at " + valueText(Id::speed, speed);
    if (controls.keysPlay)
        pitchRemark = "Keys set the pitch";
    else if (const double pitch = players::heardPitchSemitones(controls, speed);
             pitch != controls.pitchSemitones)
        pitchRemark =
            (controls.bendSemitones != 0 ? "Bent to " : "Varispeed: ") + valueText(Id::pitch, pitch);

    if (speedRemark != speedRemark_ || pitchRemark != pitchRemark_)
        repaint();
    speedRemark_ = speedRemark;
    pitchRemark_ = pitchRemark;
}

void SoundPanel::paint(juce::Graphics& graphics) {
    drawPanel(graphics, timeCard_, "Time");
    drawPanel(graphics, pitchCard_, "Pitch");
    drawPanel(graphics, outputCard_, "Output");
    for (const Dial* dial : {&speed_, &transients_, &pitch_, &formant_, &mix_, &gain_}) {
        const juce::String remark = dial == &speed_ ? speedRemark_ : (dial == &pitch_ ? pitchRemark_ : "");
        drawText(graphics, remark.isEmpty() ? dial->getTitle() : remark,
                 dial->getBounds().expanded(20, 0).withY(dial->getBottom()).withHeight(16).toFloat(),
                 font(13.5F), remark.isEmpty() ? colours::dimText : colours::amber,
                 juce::Justification::centred);
    }
}

void SoundPanel::resized() {
    juce::Rectangle<int> row = getLocalBounds();
    const int spare = (getWidth() - 984 - 2 * gap) / 3;
    timeCard_ = row.removeFromLeft(416 + spare);
    row.removeFromLeft(gap);
    pitchCard_ = row.removeFromLeft(344 + spare);
    outputCard_ = row.withTrimmedLeft(gap);

    const auto stand = [&](Dial& dial, juce::Rectangle<int> card, int centreX, int height) {
        dial.setBounds(card.getX() + spare / 2 + centreX - 50, card.getBottom() - 24 - height, 100, height);
    };
    stand(speed_, timeCard_, 116, 116);
    stand(transients_, timeCard_, 236, 82);
    juce::Rectangle<int> column = timeCard_.reduced(gap, 0).removeFromRight(100).translated(-spare / 2, 0);
    column = column.withSizeKeepingCentre(100, 3 * rowHeight + 2 * gap);
    for (Switch* button : {&freeze_, &reverse_, &varispeed_})
        button->setBounds(column.removeFromTop(rowHeight + gap).withHeight(rowHeight));

    stand(pitch_, pitchCard_, 122, 116);
    stand(formant_, pitchCard_, 268, 82);
    preserve_.setBounds(formant_.getBounds().getCentreX() - 64, gap, 128, rowHeight);
    stand(mix_, outputCard_, 60, 82);
    stand(gain_, outputCard_, 164, 82);
}

} // namespace lapse::editor
