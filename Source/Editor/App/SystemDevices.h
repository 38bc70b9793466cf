#pragma once

#include <juce_audio_devices/juce_audio_devices.h>

namespace lapse::editor {

/// For a driver that scans only once, as JUCE's ALSA does, and so never sees a card that is plugged in later.
/// Each scan is made by a new one, whose devices must not refer to it.
class RescanningDriver final : public juce::AudioIODeviceType {
public:
    using Factory = std::function<juce::AudioIODeviceType*()>;

    RescanningDriver(const juce::String& name, Factory make);

    void scanForDevices() override;
    [[nodiscard]] juce::StringArray getDeviceNames(bool inputs) const override {
        return driver_->getDeviceNames(inputs);
    }
    [[nodiscard]] int getDefaultDeviceIndex(bool input) const override {
        return driver_->getDefaultDeviceIndex(input);
    }
    int getIndexOfDevice(juce::AudioIODevice* device, bool input) const override {
        return driver_->getIndexOfDevice(device, input);
    }
    [[nodiscard]] bool hasSeparateInputsAndOutputs() const override {
        return driver_->hasSeparateInputsAndOutputs();
    }
    juce::AudioIODevice* createDevice(const juce::String& output, const juce::String& input) override {
        return driver_->createDevice(output, input);
    }

private:
    Factory make_;
    std::unique_ptr<juce::AudioIODeviceType> driver_, spare_;
};

/// The system's drivers, made fit to be asked again and again for a device that is missing.
class SystemDevices final : public juce::AudioDeviceManager {
public:
    void createAudioDeviceTypes(juce::OwnedArray<juce::AudioIODeviceType>& drivers) override;
};

} // namespace lapse::editor
