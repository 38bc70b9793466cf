#pragma once

#include "Editor/Waveform.h"

namespace lapse::editor {

/// The clip's transport, its file and its export, over its waveform.
class ClipPanel final : public juce::Component, public Polled {
public:
    explicit ClipPanel(plugin::Processor& processor);

    void togglePlay();

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    void chooseClip();
    void chooseExport();

    plugin::Processor& processor_;
    juce::TextButton play_{"Play"}, loop_{"Loop"}, open_{"Open"}, export_{"Export"};
    Switch follow_;
    Dial tempo_;
    Waveform waveform_;
    std::unique_ptr<juce::FileChooser> chooser_;

    juce::Rectangle<int> nameArea_;
    juce::String name_, time_;
    std::optional<double> busyShare_; ///< of a load or an export
    bool pastEnd_ = false;
};

} // namespace lapse::editor
