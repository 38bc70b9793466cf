#pragma once

#include "Editor/Clip/ClipPicture.h"
#include "Editor/Widgets/TargetTempo.h"

namespace lapse::editor {

/// The clip's own tempo, the ways to correct it, and the tempo that it is fitted to.
class TempoBar final : public juce::Component, public Polled {
public:
    static constexpr int width = 548;

    TempoBar(Edits& edits, const ClipPicture& picture);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    [[nodiscard]] double loopSeconds() const;
    [[nodiscard]] double bars() const;
    void typeBars(const juce::String& text);
    void setBars(double bars, Edits::Pace pace);
    void setTempo(double beatsPerMinute, Edits::Pace pace);
    void toggleFollow();

    Edits& edits_;
    const ClipPicture& picture_;
    Dial tempo_;
    juce::TextButton half_, double_;
    Field bars_;
    Switch follow_;
    TargetTempo target_;
};

} // namespace lapse::editor
