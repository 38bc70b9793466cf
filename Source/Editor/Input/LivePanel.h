#pragma once

#include "Editor/Widgets/LevelMeter.h"
#include "Editor/Widgets/TargetTempo.h"

namespace lapse::editor {

/// The input's level, the cycle's controls, and a picture of which part of the input fills each cycle of the
/// output.
class LivePanel final : public juce::Component, public Polled {
public:
    explicit LivePanel(Edits& edits);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    struct Picture {
        double speed = 1;
        double phase = 0;
        bool frozen = false, reversed = false;
        juce::String remark;

        bool operator==(const Picture&) const = default;
    };

    [[nodiscard]] static juce::String explain(const Picture& picture, double cycleSeconds);
    void drawCycle(juce::Graphics& graphics, juce::Rectangle<float> area) const;

    Edits& edits_;
    LevelMeter meter_;
    Picker cycle_;
    Dial seconds_;
    TargetTempo tempo_;
    juce::TextButton catchUp_{"Catch up"};
    Picture picture_;
};

} // namespace lapse::editor
