#pragma once

#include "Plugin/Processor.h"

#include <juce_audio_utils/juce_audio_utils.h>

namespace lapse::editor {

/// The standalone app without its window: the processor on an audio device, and what is kept from
/// one run to the next. It always starts with the input closed, so a microphone cannot howl.
class AppSession final : private juce::ChangeListener {
public:
    /// `devices` has not been opened yet. Both arguments must outlive the session.
    AppSession(juce::PropertySet& settings, juce::AudioDeviceManager& devices);
    ~AppSession() override;

    [[nodiscard]] plugin::Processor& processor() { return processor_; }
    [[nodiscard]] juce::AudioDeviceManager& devices() { return devices_; }

    [[nodiscard]] bool inputOpen() const;
    void setInputOpen(bool open);

    void save();

private:
    void changeListenerCallback(juce::ChangeBroadcaster* /*devices*/) override { measureDevice(); }
    void measureDevice();

    juce::PropertySet& settings_;
    juce::AudioDeviceManager& devices_;
    plugin::Processor processor_;
    juce::AudioProcessorPlayer player_;
};

} // namespace lapse::editor
