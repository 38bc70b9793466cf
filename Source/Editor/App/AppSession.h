#pragma once

#include "Editor/App/DeviceBridge.h"
#include "Editor/App/MidiPorts.h"

#include <juce_audio_utils/juce_audio_utils.h>

namespace lapse::editor {

/// The standalone app without its window: the processor on an audio device, and what is kept from
/// one run to the next. It always starts with the input closed, so a microphone cannot howl.
class AppSession final : private juce::ChangeListener, private juce::Timer {
public:
    /// `devices` has not been opened yet. Both arguments must outlive the session.
    AppSession(juce::PropertySet& settings, juce::AudioDeviceManager& devices);
    ~AppSession() override;

    [[nodiscard]] plugin::Processor& processor() { return processor_; }
    [[nodiscard]] juce::AudioDeviceManager& devices() { return devices_; }

    [[nodiscard]] juce::MidiInputCallback& midiInput() { return bridge_; }
    [[nodiscard]] bool hasMidiPort() const { return midiPorts_.anyOpen(); }

    [[nodiscard]] bool inputOpen() const;
    void setInputOpen(bool open);

    /// A bit for each of the device's inputs that is heard, or will be once the input is open.
    [[nodiscard]] juce::BigInteger inputChannels() const;
    void setInputChannels(const juce::BigInteger& channels);

    void save();

private:
    void changeListenerCallback(juce::ChangeBroadcaster* /*devices*/) override { measureDevice(); }
    void timerCallback() override;
    void measureDevice();
    void restore();
    void openChannels(const juce::BigInteger& channels);

    juce::PropertySet& settings_;
    juce::AudioDeviceManager& devices_;
    plugin::Processor processor_;
    DeviceBridge bridge_{processor_};
    MidiPorts midiPorts_;
    juce::BigInteger closedChannels_; ///< the choice, while the input is closed
};

} // namespace lapse::editor
