#pragma once

#include "Editor/Widgets.h"
#include "Plugin/Processor.h"

namespace lapse::editor {

/// The latest notice, then latency, CPU load and output level.
class StatusBar final : public juce::Component, public Polled {
public:
    explicit StatusBar(plugin::Processor& processor);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;
    void mouseUp(const juce::MouseEvent& event) override;

private:
    plugin::Processor& processor_;
    juce::Label notice_, latency_, cpu_, level_;
    juce::Rectangle<int> meterArea_;
    std::array<float, players::maxChannels> levelDb_{-100, -100};
    float heldDb_ = -100;
    int heldPolls_ = 0;
};

} // namespace lapse::editor
