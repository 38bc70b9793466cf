#pragma once

#include "Editor/Widgets.h"
#include "Plugin/Processor.h"

namespace lapse::editor {

/// The name, the source, the presets, the quality and the bypass.
class TopBar final : public juce::Component, public Polled {
public:
    explicit TopBar(plugin::Processor& processor);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    plugin::Processor& processor_;
    Switch live_, clip_;
    juce::ComboBox presets_;
    Picker quality_;
    Switch bypass_;
    juce::String shownPreset_;
};

} // namespace lapse::editor
