#pragma once

#include "Editor/Bars/PresetMenu.h"
#include "Editor/Bars/QualityMenu.h"

namespace lapse::editor {

/// The name, the source, undo and redo, the presets, the quality and the bypass.
class TopBar final : public juce::Component, public Polled {
public:
    TopBar(Edits& edits, const juce::File& folder);

    [[nodiscard]] PresetMenu& presets() { return presets_; }

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    void switchTo(players::Source source);

    Edits& edits_;
    Switch input_, clip_;
    juce::TextButton undo_{"Undo"}, redo_{"Redo"};
    PresetMenu presets_;
    QualityMenu quality_{edits_};
    Switch bypass_;
};

} // namespace lapse::editor
