#pragma once

#include "Editor/Widgets.h"

namespace lapse::editor {

/// A bar for each channel, and their recent peak in dBFS.
class LevelMeter final : public juce::Component, public juce::SettableTooltipClient, public Polled {
public:
    /// Sets `peaks` to zero as it reads them.
    LevelMeter(const juce::String& name, players::Peaks& peaks);

    void poll() override;
    void paint(juce::Graphics& graphics) override;

private:
    players::Peaks& peaks_;
    std::array<float, players::maxChannels> levelDb_{-100, -100};
    float heldDb_ = -100;
    int heldPolls_ = 0;
};

} // namespace lapse::editor
