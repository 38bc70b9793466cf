#include "Editor/App/AudioRoute.h"

namespace lapse::editor {

AudioRoute AudioRoute::runningOn(const juce::AudioDeviceManager& devices) {
    if (devices.getCurrentAudioDevice() == nullptr)
        return {};
    return {devices.getCurrentAudioDeviceType(), devices.getAudioDeviceSetup()};
}

AudioRoute AudioRoute::fromXml(const juce::XmlElement& xml) {
    AudioRoute route;
    route.driver = xml.getStringAttribute("deviceType");
    route.setup.outputDeviceName = xml.getStringAttribute("audioOutputDeviceName");
    route.setup.inputDeviceName = xml.getStringAttribute("audioInputDeviceName");
    route.setup.sampleRate = xml.getDoubleAttribute("audioDeviceRate");
    route.setup.bufferSize = xml.getIntAttribute("audioDeviceBufferSize");
    route.setup.useDefaultOutputChannels = !xml.hasAttribute("audioDeviceOutChans");
    route.setup.outputChannels.parseString(xml.getStringAttribute("audioDeviceOutChans"), 2);
    return route.withInputs(0);
}

std::unique_ptr<juce::XmlElement> AudioRoute::toXml() const {
    auto xml = std::make_unique<juce::XmlElement>("DEVICESETUP");
    xml->setAttribute("deviceType", driver);
    xml->setAttribute("audioOutputDeviceName", setup.outputDeviceName);
    xml->setAttribute("audioInputDeviceName", setup.inputDeviceName);
    xml->setAttribute("audioDeviceRate", setup.sampleRate);
    xml->setAttribute("audioDeviceBufferSize", setup.bufferSize);
    xml->setAttribute("audioDeviceInChans", "0");
    if (!setup.useDefaultOutputChannels)
        xml->setAttribute("audioDeviceOutChans", setup.outputChannels.toString(2));
    return xml;
}

AudioRoute AudioRoute::withInputs(const juce::BigInteger& channels) const {
    AudioRoute route = *this;
    route.setup.useDefaultInputChannels = false;
    route.setup.inputChannels = channels;
    return route;
}

AudioRoute AudioRoute::withoutInputDevice() const {
    AudioRoute route = withInputs(0);
    route.setup.inputDeviceName.clear();
    return route;
}

} // namespace lapse::editor
