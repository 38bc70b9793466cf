#pragma once

#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// Bend, the four voices, and the switches for MIDI and the limiter.
class PedalPanel final : public juce::Component, public Polled {
public:
    explicit PedalPanel(Edits& edits);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    struct VoiceDials {
        VoiceDials(Edits& edits, const plugin::VoiceIds& ids);

        Dial pitch, level, pan;
    };

    /// In the table of voices, whose row 0 and column 0 hold the captions.
    [[nodiscard]] juce::Rectangle<int> cell(int column, int row) const;

    Edits& edits_;
    juce::TextButton wheel_{"Pitch wheel"};
    Switch notes_, limiter_;
    Dial bend_, range_, time_, mainLevel_;
    std::array<VoiceDials, engine::extraVoices> voices_;
    juce::Rectangle<int> bendWell_, voiceWell_;
};

} // namespace lapse::editor
