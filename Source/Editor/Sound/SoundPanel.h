#pragma once

#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The knobs: time, pitch and output.
class SoundPanel final : public juce::Component, public Polled {
public:
    explicit SoundPanel(Edits& edits);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    /// Takes a tempo that was typed into Speed.
    bool fitTempo(const juce::String& text);

    Edits& edits_;
    Dial speed_, transients_, pitch_, formant_, mix_, gain_;
    Switch freeze_, reverse_, varispeed_, preserve_;
    juce::Rectangle<int> timeCard_, pitchCard_, outputCard_;
    juce::String speedRemark_, pitchRemark_; ///< set while what is heard is not what the knob says
};

} // namespace lapse::editor
