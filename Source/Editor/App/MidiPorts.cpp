#include "Editor/App/MidiPorts.h"

namespace lapse::editor {

MidiPorts::MidiPorts(Switches switches, juce::StringArray namesOff)
    : switches_(std::move(switches)), namesOff_(std::move(namesOff)) {
    namesOff_.removeEmptyStrings();
}

void MidiPorts::follow(const juce::Array<juce::MidiDeviceInfo>& present) {
    // An unplugged port would count as open when it came back, and stay deaf.
    for (const juce::MidiDeviceInfo& port : open_)
        if (!present.contains(port))
            switches_.setOpen(port.identifier, false);

    const juce::Array<juce::MidiDeviceInfo> wasOpen = std::exchange(open_, {});
    for (const juce::MidiDeviceInfo& port : present) {
        if (!present_.contains(port))
            switches_.setOpen(port.identifier, !namesOff_.contains(port.name));
        if (switches_.isOpen(port.identifier)) {
            open_.add(port);
            namesOff_.removeString(port.name);
        } else if (wasOpen.contains(port)) {
            namesOff_.addIfNotAlreadyThere(port.name);
        }
    }
    present_ = present;
}

} // namespace lapse::editor
