#pragma once

#include <juce_audio_devices/juce_audio_devices.h>

namespace lapse::editor {

/// A driver, an output and an input of it, and how they are set up.
struct AudioRoute {
    juce::String driver;
    juce::AudioDeviceManager::AudioDeviceSetup setup;

    /// Empty if no device is open.
    [[nodiscard]] static AudioRoute runningOn(const juce::AudioDeviceManager& devices);

    /// As the device manager writes it, but always with the input closed.
    [[nodiscard]] static AudioRoute fromXml(const juce::XmlElement& xml);
    [[nodiscard]] std::unique_ptr<juce::XmlElement> toXml() const;

    [[nodiscard]] const juce::String& name() const {
        return setup.outputDeviceName.isNotEmpty() ? setup.outputDeviceName : setup.inputDeviceName;
    }
    [[nodiscard]] bool isEmpty() const { return name().isEmpty(); }
    [[nodiscard]] bool hearsInput() const { return !setup.inputChannels.isZero(); }
    [[nodiscard]] bool sharesOutputWith(const AudioRoute& other) const {
        return driver == other.driver && name() == other.name();
    }

    /// Whether it has each device that `wanted` uses.
    [[nodiscard]] bool serves(const AudioRoute& wanted) const {
        return sharesOutputWith(wanted) &&
               (!wanted.hearsInput() || setup.inputDeviceName == wanted.setup.inputDeviceName);
    }

    [[nodiscard]] AudioRoute withInputs(const juce::BigInteger& channels) const;
    [[nodiscard]] AudioRoute withoutInputDevice() const;

    bool operator==(const AudioRoute&) const = default;
};

} // namespace lapse::editor
