#include "Editor/Practice/MarkList.h"

#include "Editor/Clip/TimeText.h"

namespace lapse::editor {

MarkList::MarkList(Edits& edits)
    : edits_(edits), practice_(edits.processor().practice()), save_(edits, plugin::Action::saveLoop),
      marker_(edits, plugin::Action::addMarker) {
    list_.setTitle("Loops and markers");
    list_.setTooltip("Click one to go there. Double-click to name it.");
    list_.setRowHeight(22);
    list_.setColour(juce::ListBox::backgroundColourId, juce::Colours::transparentBlack);
    describe(rename_, "Rename", "Names the chosen loop or marker.");
    describe(delete_, "Delete", "Deletes the chosen loop or marker. Undo brings it back.");
    rename_.onClick = [this] { askName(list_.getSelectedRow()); };
    delete_.onClick = [this] { deleteKeyPressed(list_.getSelectedRow()); };
    name_.setJustificationType(juce::Justification::centredLeft);
    name_.onStep = [](int) {};
    name_.onTyped = [this](const juce::String& text) {
        if (const auto index = practice_.marks().find(named_.startSeconds, named_.endSeconds))
            edits_.make([&] { practice_.rename(*index, text.trim().toStdString()); });
    };
    for (Component* child : std::initializer_list<Component*>{&list_, &save_, &marker_, &rename_, &delete_})
        addAndMakeVisible(child);
    addChildComponent(name_);
}

void MarkList::poll() {
    const players::Marks before = std::exchange(marks_, practice_.marks());
    const std::optional<std::size_t> played =
        std::exchange(playing_, marks_.find(edits_.processor().clipSlot().loop()));
    if (marks_ != before || playing_ != played) {
        list_.updateContent();
        repaint();
    }
    const auto added = std::ranges::mismatch(marks_.all(), before.all()).in1;
    if (marks_.all().size() == before.all().size() + 1)
        list_.selectRow(static_cast<int>(added - marks_.all().begin()));
    else if (marks_.all().size() != before.all().size())
        list_.deselectAllRows();
    else if (playing_ && playing_ != played)
        list_.selectRow(static_cast<int>(*playing_));
    name_.setVisible(name_.isBeingEdited());
    for (juce::Button* button : {&rename_, &delete_})
        button->setEnabled(has(list_.getSelectedRow()));
}

void MarkList::returnKeyPressed(int row) {
    if (has(row))
        edits_.make([&] { practice_.recall(row); });
}

void MarkList::deleteKeyPressed(int row) {
    if (has(row))
        edits_.make([&] { practice_.remove(row); });
}

void MarkList::askName(int row) {
    if (!has(row))
        return;
    named_ = marks_.all()[row];
    list_.scrollToEnsureRowIsOnscreen(row);
    name_.setBounds(list_.getRowPosition(row, true) + list_.getPosition());
    name_.show(toJuce(named_.name));
    name_.setVisible(true);
    name_.showEditor();
}

juce::String MarkList::getNameForRow(int row) {
    return has(row) ? toJuce(marks_.all()[row].name) : juce::String();
}

void MarkList::paintListBoxItem(int row, juce::Graphics& graphics, int width, int height, bool selected) {
    if (!has(row))
        return;
    const players::Mark& mark = marks_.all()[row];
    juce::Rectangle<float> area = juce::Rectangle(width, height).toFloat();
    if (selected) {
        graphics.setColour(colours::control);
        graphics.fillRoundedRectangle(area, 4);
    }
    area.reduce(6, 0);
    graphics.setColour(mark.isLoop() ? colours::teal : colours::text);
    graphics.fillRect(
        area.removeFromLeft(12).withSizeKeepingCentre(mark.isLoop() ? 12 : 2, mark.isLoop() ? 3 : 12));
    const auto detail = [&](const juce::String& text, float room) {
        drawText(graphics, text, area.removeFromRight(room), font(13), colours::dimText,
                 juce::Justification::centredRight);
    };
    detail(mark.isLoop() ? valueText(Id::speed, mark.speed) : "", 48);
    detail(clockText(mark.startSeconds, 1), 66);
    const bool plays = playing_ == static_cast<std::size_t>(row);
    drawText(graphics, toJuce(mark.name), area.withTrimmedLeft(8), font(14, plays),
             plays ? colours::teal : colours::text);
}

void MarkList::paint(juce::Graphics& graphics) {
    drawWell(graphics, getLocalBounds());
    if (!marks_.all().empty())
        return;
    juce::Rectangle<float> lines =
        list_.getBounds().toFloat().withSizeKeepingCentre(static_cast<float>(list_.getWidth()), 40);
    for (const char* line :
         {"Drag across a phrase, then press Save loop.", "M drops a marker while the song plays."})
        drawText(graphics, line, lines.removeFromTop(20), font(13.5F), colours::dimText,
                 juce::Justification::centred);
}

void MarkList::resized() {
    juce::Rectangle<int> area = getLocalBounds().reduced(8).withTop(4);
    juce::Rectangle<int> row = area.removeFromBottom(rowHeight);
    list_.setBounds(area.withTrimmedBottom(2));
    place(save_, row, 0, 86);
    place(marker_, row, 2, 70);
    row = row.removeFromRight(140);
    place(rename_, row, 0, 74);
    place(delete_, row, 2, 64);
}

} // namespace lapse::editor
