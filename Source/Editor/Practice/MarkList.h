#pragma once

#include "Editor/Practice/ActionButton.h"

namespace lapse::editor {

/// The song's loops and markers. A click plays one, and a double-click names it.
class MarkList final : public juce::Component, public Polled, public juce::ListBoxModel {
public:
    explicit MarkList(Edits& edits);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    int getNumRows() override { return static_cast<int>(marks_.all().size()); }
    juce::String getNameForRow(int row) override;
    void paintListBoxItem(int row, juce::Graphics& graphics, int width, int height, bool selected) override;
    void listBoxItemClicked(int row, const juce::MouseEvent& /*event*/) override { returnKeyPressed(row); }
    void listBoxItemDoubleClicked(int row, const juce::MouseEvent& /*event*/) override { askName(row); }
    void returnKeyPressed(int row) override;
    void deleteKeyPressed(int row) override;
    void askName(int row);
    [[nodiscard]] bool has(int row) const { return juce::isPositiveAndBelow(row, marks_.all().size()); }

    Edits& edits_;
    plugin::Practice& practice_;
    players::Marks marks_;
    std::optional<std::size_t> playing_;
    players::Mark named_; ///< the one whose name is being typed

    juce::ListBox list_{{}, this};
    Field name_{"Name", "Type a name, and press Return."};
    ActionButton save_, marker_;
    juce::TextButton rename_{"Rename"}, delete_{"Delete"};
};

} // namespace lapse::editor
