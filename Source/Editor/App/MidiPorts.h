#pragma once

#include <juce_audio_devices/juce_audio_devices.h>

namespace lapse::editor {

/// Opens each MIDI input as it is plugged in, unless the musician has turned it off.
class MidiPorts {
public:
    /// Each takes a port's identifier.
    struct Switches {
        std::function<bool(const juce::String&)> isOpen;
        std::function<void(const juce::String&, bool open)> setOpen;
    };

    MidiPorts(Switches switches, juce::StringArray namesOff);

    /// Takes the ports that there are now.
    void follow(const juce::Array<juce::MidiDeviceInfo>& present);

    [[nodiscard]] bool anyOpen() const { return !open_.isEmpty(); }

    /// Names, since an identifier changes with the socket.
    [[nodiscard]] const juce::StringArray& namesOff() const { return namesOff_; }

private:
    Switches switches_;
    juce::StringArray namesOff_;
    juce::Array<juce::MidiDeviceInfo> present_, open_;
};

} // namespace lapse::editor
