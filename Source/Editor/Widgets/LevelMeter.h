#pragma once

#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// A bar for each channel, and their recent peak in dBFS. An over stays on show until the meter is clicked.
class LevelMeter final : public juce::Component, public juce::SettableTooltipClient, public Polled {
public:
    /// Sets `peaks` to zero as it reads them. `remedy` says what to do about an over.
    LevelMeter(const juce::String& name, const juce::String& remedy, players::Peaks& peaks);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void mouseUp(const juce::MouseEvent& event) override;

private:
    players::Peaks& peaks_;
    std::array<float, players::maxChannels> levelDb_{-100, -100};
    float heldDb_ = -100;
    int heldPolls_ = 0;
    std::optional<float> overDb_; ///< the highest
};

} // namespace lapse::editor
