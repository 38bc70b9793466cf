#include "Editor/Pedal/PedalPanel.h"

namespace lapse::editor {

PedalPanel::VoiceDials::VoiceDials(Edits& edits, const plugin::VoiceIds& ids)
    : pitch(edits, ids.pitch, Dial::Shape::field,
            "Semitones from the input, whatever Pitch and Bend say. A few cents double the sound."),
      level(edits, ids.level, Dial::Shape::field,
            "Drag it up, or type a level such as -3, to turn the voice on."),
      pan(edits, ids.pan, Dial::Shape::field, "From -100, left, to 100, right.") {}

PedalPanel::PedalPanel(Edits& edits)
    : edits_(edits),
      notes_(edits, Id::midiNotes, "MIDI notes",
             "Held keys play the four voices, at their distance from middle C. With no key held, only the "
             "dry side of Mix sounds."),
      limiter_(edits, Id::limiter, "Limiter",
               "Keeps the output under full scale. It adds no latency, and changes nothing below -1 dBFS."),
      bend_(edits, Id::bend, Dial::Shape::knob,
            "Adds this share of Bend Range to Pitch. The pitch wheel moves it."),
      range_(edits, Id::bendRange, Dial::Shape::knob, "How far a full bend goes. Below zero, it dives."),
      time_(edits, Id::bendTime, Dial::Shape::knob,
            "How long a bend takes: short for a pedal, longer for a footswitch."),
      mainLevel_(edits, Id::voice1Level, Dial::Shape::field,
                 "The level of the voice that Pitch and Bend move."),
      voices_{{{edits, plugin::extraVoiceIds[0]},
               {edits, plugin::extraVoiceIds[1]},
               {edits, plugin::extraVoiceIds[2]}}} {
    describe(wheel_, "Pitch wheel",
             "Lets MIDI's pitch wheel move Bend. Turn it off after a synthesiser that bends by itself.");
    wheel_.setToggleable(true);
    wheel_.onClick = [&processor = edits.processor()] {
        processor.midiReceiver().setHearsWheel(!processor.midiReceiver().hearsWheel());
        processor.markEdited();
    };
    int order = 0;
    const auto add = [&](std::initializer_list<Component*> children) {
        for (Component* child : children) {
            child->setExplicitFocusOrder(++order);
            addAndMakeVisible(child);
        }
    };
    add({&wheel_, &notes_, &limiter_, &bend_, &range_, &time_, &mainLevel_});
    for (VoiceDials& voice : voices_)
        add({&voice.pitch, &voice.level, &voice.pan});
}

void PedalPanel::poll() {
    wheel_.setToggleState(edits_.processor().midiReceiver().hearsWheel(), juce::dontSendNotification);
    const auto dimUnless = [](Dial& dial, bool matters) { dial.setAlpha(matters ? 1 : 0.45F); };
    const players::Controls controls = edits_.processor().values().controls();
    dimUnless(mainLevel_, !controls.keysPlay);
    for (int index = 0; index < engine::extraVoices; ++index) {
        const bool sounds = engine::sounds(controls.voices.extra[index]);
        dimUnless(voices_[index].pitch, sounds && !controls.keysPlay);
        dimUnless(voices_[index].level, !controls.keysPlay);
        dimUnless(voices_[index].pan, sounds || controls.keysPlay);
    }
}

juce::Rectangle<int> PedalPanel::cell(int column, int row) const {
    constexpr int captionWidth = 50, spacing = 8;
    const juce::Rectangle<int> table = voiceWell_.reduced(gap, 4);
    const int columnWidth = (table.getWidth() - captionWidth) / engine::mostVoices;
    const int top = table.getY() + row * (rowHeight + spacing) - (row > 0 ? 6 : 0);
    if (column == 0)
        return {table.getX(), top, captionWidth, rowHeight};
    return {table.getX() + captionWidth + (column - 1) * columnWidth + spacing, top, columnWidth - spacing,
            rowHeight};
}

void PedalPanel::paint(juce::Graphics& graphics) {
    drawPanel(graphics, getLocalBounds(), {});
    drawWell(graphics, bendWell_);
    drawWell(graphics, voiceWell_);
    const auto caption = [&](const juce::String& text, juce::Rectangle<int> area) {
        drawText(graphics, text, area.toFloat(), font(13.5F), colours::dimText, juce::Justification::centred);
    };
    for (const Dial* dial : {&bend_, &range_, &time_})
        caption(dial->getTitle(), dial->getBounds().withY(dial->getBottom()).withHeight(16));
    for (int voice = 1; voice <= engine::mostVoices; ++voice)
        caption("Voice " + juce::String(voice), cell(voice, 0));
    caption("Pitch", cell(0, 1));
    caption("Level", cell(0, 2));
    caption("Pan", cell(0, 3));
    caption("Pitch and Bend", cell(1, 1));
    caption("centre", cell(1, 3));
}

void PedalPanel::resized() {
    juce::Rectangle<int> area = getLocalBounds().reduced(gap);
    juce::Rectangle<int> row = area.removeFromTop(rowHeight).removeFromRight(322);
    place(wheel_, row, 0, 104);
    place(notes_, row, 6, 104);
    place(limiter_, row, 20, 88);

    area.removeFromTop(gap - 2);
    bendWell_ = area.removeFromLeft(area.getWidth() * 41 / 100);
    voiceWell_ = area.withTrimmedLeft(9);
    const auto stand = [&](Dial& dial, int fromCentre, int dialHeight) {
        dial.setBounds(bendWell_.getCentreX() + fromCentre - 50, bendWell_.getBottom() - 25 - dialHeight, 100,
                       dialHeight);
    };
    stand(bend_, -120, 116);
    stand(range_, 8, 82);
    stand(time_, 124, 82);

    mainLevel_.setBounds(cell(1, 2));
    for (int index = 0; index < engine::extraVoices; ++index) {
        voices_[index].pitch.setBounds(cell(index + 2, 1));
        voices_[index].level.setBounds(cell(index + 2, 2));
        voices_[index].pan.setBounds(cell(index + 2, 3));
    }
}

} // namespace lapse::editor
