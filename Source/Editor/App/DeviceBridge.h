#pragma once

#include "Plugin/Processor.h"

#include <juce_audio_devices/juce_audio_devices.h>

namespace lapse::editor {

/// Runs the processor on a sound card, with the MIDI that has come since the last block. JUCE's own player
/// would have the audio thread share a lock with the MIDI thread.
class DeviceBridge final : public juce::AudioIODeviceCallback, public juce::MidiInputCallback {
public:
    explicit DeviceBridge(plugin::Processor& processor);

    void audioDeviceAboutToStart(juce::AudioIODevice* device) override;
    void audioDeviceStopped() override;
    void audioDeviceError(const juce::String& message) override;
    void audioDeviceIOCallbackWithContext(const float* const* inputs, int inputCount, float* const* outputs,
                                          int outputCount, int samples,
                                          const juce::AudioIODeviceCallbackContext& context) override;

    /// For one thread at a time, as the device manager sees to.
    void handleIncomingMidiMessage(juce::MidiInput* port, const juce::MidiMessage& message) override;

    /// Whether a device has asked for audio, and the first error that it has reported, since the last call.
    bool takeWasCalled() { return wasCalled_.exchange(false); }
    std::optional<juce::String> takeError();

private:
    struct Arrival {
        std::array<std::uint8_t, 3> bytes{};
        int size = 0;
        double seconds = 0;
    };

    // A cable carries a thousand messages a second.
    static constexpr int mostArrivals = 1024;

    void gatherMidi(int samples);

    plugin::Processor& processor_;
    juce::AbstractFifo queue_{mostArrivals};
    std::array<Arrival, mostArrivals> arrivals_{};
    juce::MidiBuffer events_;
    std::atomic<bool> wasCalled_ = false, hasPlayed_ = false, hasError_ = false;
    std::array<char, 200> error_{}; ///< not a string, as it may come from the audio thread
};

} // namespace lapse::editor
