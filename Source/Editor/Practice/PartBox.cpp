#include "Editor/Practice/PartBox.h"

namespace lapse::editor {

PartBox::PartBox(Edits& edits)
    : edits_(edits),
      part_(edits, Id::part,
            "Picks a part by its place between the speakers. A lead voice or a solo is often in the middle."),
      spareBass_(edits, Id::spareBass, "Spare bass",
                 "Keeps the bass and the kick drum when the middle is removed."),
      low_(edits, Id::bandLow, Dial::Shape::field, "The lowest frequency of the recording that is heard."),
      high_(edits, Id::bandHigh, Dial::Shape::field, "The highest frequency of the recording that is heard."),
      input_(edits, Id::inputLevel, Dial::Shape::field,
             "The level of your own instrument beside the clip, unshifted. Drag it up, or type a level such "
             "as 0.") {
    for (Component* child : std::initializer_list<Component*>{&part_, &spareBass_, &low_, &high_})
        addAndMakeVisible(child);
    for (std::size_t index = 0; index < bands.size(); ++index) {
        const Band& band = bands[index];
        juce::TextButton& button = bands_[index];
        button.setButtonText(band.name);
        button.setToggleable(true);
        button.setColour(juce::TextButton::buttonOnColourId, index == 0 ? colours::dimText : colours::amber);
        describe(button, juce::String("Band: ") + band.name,
                 index == 0 ? "Lets every frequency through." : "Sets a band to start from.");
        button.onClick = [&edits, band] {
            edits.make([&] {
                edits.processor().parameter(Id::bandLow).edit(band.lowHz);
                edits.processor().parameter(Id::bandHigh).edit(band.highHz);
            });
        };
        addAndMakeVisible(button);
    }
    addAndMakeVisible(input_);
}

void PartBox::poll() {
    const players::Controls controls = edits_.processor().values().controls();
    const double lowHz = edits_.valueOf(Id::bandLow), highHz = edits_.valueOf(Id::bandHigh);
    for (std::size_t index = 0; index < bands.size(); ++index)
        bands_[index].setToggleState(lowHz == bands[index].lowHz && highHz == bands[index].highHz,
                                     juce::dontSendNotification);
    spareBass_.setAlpha(controls.isolation.part == Part::sides ? 1 : 0.45F);
    input_.setAlpha(controls.source == players::Source::clip ? 1 : 0.45F);
}

void PartBox::paint(juce::Graphics& graphics) {
    drawWell(graphics, getLocalBounds());
    drawCaption(graphics, part_, "Hear");
    drawCaption(graphics, low_, "Band");
    drawCaption(graphics, high_, "to");
    drawCaption(graphics, input_, "Play along");
}

void PartBox::resized() {
    constexpr int captionWidth = 46;
    juce::Rectangle<int> area = getLocalBounds().reduced(8).withTrimmedLeft(captionWidth);
    const auto nextRow = [&] { return area.removeFromTop(rowHeight + 8).withHeight(rowHeight); };
    juce::Rectangle<int> row = nextRow();
    place(part_, row, 0, 132);
    place(spareBass_, row, 6, 96);
    row = nextRow();
    place(low_, row, 0, 102);
    place(high_, row, 30, 102);
    row = nextRow();
    for (juce::TextButton& button : bands_)
        place(button, row, &button == bands_.data() ? 0 : 2, 57);
    row = nextRow();
    place(input_, row, 132, 102);
}

} // namespace lapse::editor
