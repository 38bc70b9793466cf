#pragma once

#include "Editor/Widgets.h"
#include "Plugin/Processor.h"

namespace lapse::editor {

/// The knobs: time, pitch and output.
class SoundPanel final : public juce::Component, public Polled {
public:
    explicit SoundPanel(plugin::Processor& processor);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    plugin::Processor& processor_;
    Dial speed_, transients_, pitch_, formant_, mix_, gain_;
    Switch freeze_, preserve_;
    juce::Rectangle<int> timeCard_, pitchCard_, outputCard_;
    juce::String speedRemark_; ///< set while the speed that is heard is not the knob's
};

} // namespace lapse::editor
