#pragma once

#include "Editor/Widgets/LevelMeter.h"

namespace lapse::editor {

/// The latest notice, then latency, CPU load and output level.
class StatusBar final : public juce::Component, public Polled {
public:
    /// Stands for the device's latency while the app has no device at work.
    static constexpr int noDevice = -1;

    explicit StatusBar(plugin::Processor& processor);

    void poll() override;
    void resized() override;
    void mouseUp(const juce::MouseEvent& event) override;

private:
    plugin::Processor& processor_;
    juce::Label notice_, latency_, cpu_;
    LevelMeter level_;
};

} // namespace lapse::editor
