#include "Editor/Bars/PresetMenu.h"

#include "Plugin/Presets.h"

namespace lapse::editor {
namespace {

// Lapse's own presets are numbered from 1.
constexpr int savePresetId = 100, openPresetId = 101, firstPresetFileId = 102;

plugin::StateReading readPresetFile(const juce::File& file) {
    constexpr int mostBytes = 1 << 16;
    if (!file.existsAsFile())
        return {std::nullopt, "The preset was not loaded: its file is missing."};
    // JUCE reads past a byte-order mark, and UTF-16, which a text editor may have left.
    return plugin::readPreset(file.getSize() <= mostBytes ? file.loadFileAsString().toStdString() : "");
}

} // namespace

PresetMenu::PresetMenu(Edits& edits, juce::Component& owner, juce::File folder)
    : Menu("Preset", "Lapse's presets and your own. They leave the clip and its loop as they are."),
      edits_(edits), folder_(std::move(folder)), dialog_(owner) {
    fill();
    onChange = [this] { choose(getSelectedId()); };
}

void PresetMenu::fill() {
    clear(juce::dontSendNotification);
    for (std::size_t preset = 0; preset < plugin::presetNames.size(); ++preset) {
        if (preset == plugin::hostPresetCount)
            addSectionHeading("Playing through");
        if (preset == plugin::firstPedalPreset)
            addSectionHeading("Bend and voices, at the lowest latency");
        addItem(toJuce(plugin::presetNames[preset]), static_cast<int>(preset) + 1);
    }
    files_ = folder_.findChildFiles(juce::File::findFiles, false, juce::String("*") + presetExtension);
    std::ranges::sort(files_, [](const juce::File& left, const juce::File& right) {
        return left.getFileName().compareNatural(right.getFileName()) < 0;
    });
    addSectionHeading("Your own");
    for (int index = 0; index < files_.size(); ++index)
        addItem(files_[index].getFileNameWithoutExtension(), firstPresetFileId + index);
    addItem("Save as...", savePresetId);
    addItem("Open a preset file...", openPresetId);
    shownText_.clear();
}

void PresetMenu::showPopup() {
    fill();
    poll();
    Menu::showPopup();
}

void PresetMenu::choose(int id) {
    const juce::String patterns = juce::String("*") + presetExtension;
    if (id == savePresetId) {
        folder_.createDirectory();
        dialog_.save("Save a preset", folder_.getNonexistentChildFile("My preset", presetExtension), patterns,
                     [this](const juce::File& file) { save(file); });
    } else if (id == openPresetId) {
        dialog_.open("Open a preset", folder_, patterns, [this](const juce::File& file) { load(file); });
    } else if (id >= firstPresetFileId) {
        load(files_[id - firstPresetFileId]);
    } else if (id > 0) {
        edits_.make([&] { edits_.processor().applyPreset(id - 1); });
        plugin::EditorLayout layout = edits_.processor().editorLayout();
        if (std::cmp_greater(id, plugin::firstPedalPreset))
            layout.panel = plugin::LowerPanel::pedal;
        edits_.processor().setEditorLayout(layout);
    }
    shownText_.clear();
    poll();
}

void PresetMenu::load(const juce::File& file) {
    const plugin::StateReading reading = readPresetFile(file);
    edits_.warn(reading.notice.empty() ? "" : toJuce(reading.notice) + " " + file.getFileName());
    if (!reading.state)
        return;
    ownName_ = file.getFileNameWithoutExtension().toStdString();
    ownValues_ = reading.state->values;
    edits_.make([&, &processor = edits_.processor()] {
        processor.editTo(plugin::withOwnPreset(processor.values(), reading.state->values));
        processor.setPresetLabel({processor.getCurrentProgram(), ownName_});
    });
}

void PresetMenu::save(const juce::File& file) {
    plugin::Processor& processor = edits_.processor();
    const std::string text = plugin::writePreset(processor.values());
    // JUCE's replaceWithData would not notice a full disk, and would put an empty file in the old one's
    // place.
    const juce::TemporaryFile draft(file, juce::TemporaryFile::useHiddenFile);
    if (!draft.getFile().appendData(text.data(), text.size()) ||
        draft.getFile().getSize() != std::ssize(text) || !draft.overwriteTargetFileWithTemporary()) {
        edits_.warn("The preset could not be written to " + file.getFullPathName());
        return;
    }
    ownName_ = file.getFileNameWithoutExtension().toStdString();
    ownValues_ = processor.values();
    processor.setPresetLabel({processor.getCurrentProgram(), ownName_});
    processor.markEdited();
    edits_.tell("Saved " + file.getFullPathName());
}

std::optional<plugin::Values> PresetMenu::valuesOf(const plugin::PresetLabel& chosen) {
    const plugin::Values current = edits_.processor().values();
    if (chosen.ownName.empty())
        return plugin::withPreset(current, chosen.index);
    if (std::exchange(ownName_, chosen.ownName) != chosen.ownName) {
        const juce::String name = juce::File::createLegalFileName(toJuce(ownName_)) + presetExtension;
        const plugin::StateReading reading = readPresetFile(folder_.getChildFile(name));
        ownValues_ = reading.state ? std::optional(reading.state->values) : std::nullopt;
    }
    return ownValues_ ? std::optional(plugin::withOwnPreset(current, *ownValues_)) : std::nullopt;
}

void PresetMenu::followProgramChange() {
    const std::optional<int> place = edits_.processor().midiReceiver().takeOwnPreset();
    if (!place)
        return;
    fill();
    if (*place < files_.size())
        load(files_[*place]);
}

void PresetMenu::poll() {
    followProgramChange();
    // An edited preset is no item of the list, so choosing the preset again puts it back.
    const plugin::PresetLabel chosen = edits_.processor().presetLabel();
    const plugin::Values current = edits_.processor().values();
    const juce::String text =
        toJuce(chosen.ownName.empty() ? plugin::presetNames[chosen.index] : chosen.ownName) +
        (valuesOf(chosen).value_or(current) == current ? "" : " (edited)");
    if (std::exchange(shownText_, text) != text)
        setText(text, juce::dontSendNotification);
}

} // namespace lapse::editor
