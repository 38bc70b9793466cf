#pragma once

#include "Editor/App/AudioRoute.h"
#include "Editor/App/DeviceBridge.h"

namespace lapse::editor {

/// Keeps the bridge on the audio device that the musician chose. It notices when that goes away, says so,
/// and opens it again as it was when it is back. Another device may stand in meanwhile, with its input
/// closed, and never becomes the choice by itself.
///
/// The device manager cannot hold the choice: it writes down whatever runs each time that a MIDI input opens.
class DeviceKeeper final : private juce::ChangeListener {
public:
    static constexpr int pollsPerSecond = 4;

    /// Opens the `saved` device, or else the default one, with the input closed.
    DeviceKeeper(juce::AudioDeviceManager& devices, DeviceBridge& bridge, plugin::Processor& processor,
                 const juce::XmlElement* saved);
    ~DeviceKeeper() override;

    /// Time is counted in these, so that a computer's sleep is not taken for a device's silence.
    void poll();

    /// Null unless a device is at work.
    [[nodiscard]] juce::AudioIODevice* working() const;

    /// The name of the chosen device, while it is missing.
    [[nodiscard]] juce::String awaited() const;

    /// A bit for each input that is open, or with no device, for each that will open when it is back.
    [[nodiscard]] juce::BigInteger inputs() const;

    /// If they cannot be opened, says so and leaves things as they were.
    void openInputs(const juce::BigInteger& channels);

    /// Null until the musician has chosen a device.
    [[nodiscard]] std::unique_ptr<juce::XmlElement> choiceToSave();

private:
    void changeListenerCallback(juce::ChangeBroadcaster* /*devices*/) override { follow(); }
    void follow();
    void note();
    void watch(juce::AudioIODevice& device);
    void reportLoss(const juce::String& cause);
    void seekChosen();
    void seekAny();
    [[nodiscard]] bool isAtHand(const AudioRoute& route) const;
    juce::String open(const AudioRoute& route);

    juce::AudioDeviceManager& devices_;
    DeviceBridge& bridge_;
    plugin::Processor& processor_;
    AudioRoute chosen_, running_;
    bool hasChosen_ = false; ///< or else `chosen_` is the first default that opened
    std::unique_ptr<juce::XmlElement> managersRecord_;
    bool isSilent_ = false; ///< from a loss until a device asks for audio again
    bool isMissed_ = false; ///< the musician has been told of a loss, and not yet of its end
    int silentPolls_ = 0, pollsToSearch_ = 0;
};

} // namespace lapse::editor
