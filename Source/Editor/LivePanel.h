#pragma once

#include "Editor/Widgets.h"
#include "Plugin/Processor.h"

namespace lapse::editor {

/// The cycle's controls, and a picture of which part of the input fills each cycle of the output.
class LivePanel final : public juce::Component, public Polled {
public:
    explicit LivePanel(plugin::Processor& processor);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    struct Picture {
        double speed = 1;
        double phase = 0;
        bool frozen = false;
        juce::String remark;

        bool operator==(const Picture&) const = default;
    };

    void drawCycle(juce::Graphics& graphics, juce::Rectangle<float> area) const;

    plugin::Processor& processor_;
    Picker cycle_;
    Dial seconds_;
    Picture picture_;
};

} // namespace lapse::editor
