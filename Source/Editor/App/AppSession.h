#pragma once

#include "Editor/App/DeviceKeeper.h"
#include "Editor/App/MidiPorts.h"
#include "Editor/App/SettingsFile.h"

#include <juce_audio_utils/juce_audio_utils.h>

namespace lapse::editor {

/// The standalone app without its window: the processor on an audio device, and what is kept from
/// one run to the next. It always starts with the input closed, so a microphone cannot howl.
class AppSession final : private juce::Timer {
public:
    /// `devices` has not been opened yet. Both arguments must outlive the session.
    AppSession(juce::PropertySet& settings, juce::AudioDeviceManager& devices);

    /// Also writes the settings to their file: each second if they have changed, and at the end.
    AppSession(SettingsFile& settings, juce::AudioDeviceManager& devices);
    ~AppSession() override;

    [[nodiscard]] plugin::Processor& processor() { return processor_; }
    [[nodiscard]] juce::AudioDeviceManager& devices() { return devices_; }
    [[nodiscard]] const DeviceKeeper& keeper() const { return *keeper_; }

    [[nodiscard]] juce::MidiInputCallback& midiInput() { return bridge_; }
    [[nodiscard]] bool hasMidiPort() const { return midiPorts_.anyOpen(); }

    [[nodiscard]] bool inputOpen() const { return !keeper_->inputs().isZero(); }
    void setInputOpen(bool open);

    /// A bit for each of the device's inputs that is heard, or will be once the input is open.
    [[nodiscard]] juce::BigInteger inputChannels() const;
    void setInputChannels(const juce::BigInteger& channels);

    /// Looks after the devices and the settings, as its timer does.
    void poll();
    void save();

private:
    void timerCallback() override { poll(); }
    void restore();

    juce::PropertySet& settings_;
    SettingsFile* file_ = nullptr;
    juce::AudioDeviceManager& devices_;
    plugin::Processor processor_;
    DeviceBridge bridge_{processor_};
    std::unique_ptr<DeviceKeeper> keeper_; ///< made once the processor has its settings
    MidiPorts midiPorts_;
    juce::BigInteger closedChannels_; ///< the choice, while the input is closed
    int pollsToMidiScan_ = 0, pollsToSave_ = 0;
};

} // namespace lapse::editor
