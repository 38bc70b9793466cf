#include "Editor/AppSession.h"

namespace lapse::editor {

AppSession::AppSession(juce::PropertySet& settings, juce::AudioDeviceManager& devices)
    : settings_(settings), devices_(devices) {
    processor_.setBypassPlaysClip(true);
    processor_.parameter(plugin::Id::source).change(static_cast<double>(players::Source::clip));
    const std::string state = settings.getValue("state").toStdString();
    processor_.setStateInformation(state.data(), static_cast<int>(state.size()));

    // Without a device the clip must still load, to be shown and exported.
    processor_.clipSlot().setSampleRate(processor_.sampleRateHz());

    const std::unique_ptr<juce::XmlElement> saved = settings.getXmlValue("devices");
    if (saved != nullptr)
        saved->setAttribute("audioDeviceInChans", "0");
    const juce::String problem = devices.initialise(0, players::maxChannels, saved.get(), true);
    if (devices.getCurrentAudioDevice() == nullptr)
        processor_.notice().warn("No audio device could be opened. Choose one under Audio settings. " +
                                 problem.toStdString());
    player_.setProcessor(&processor_);
    devices.addAudioCallback(&player_);
    devices.addChangeListener(this);
    measureDevice();
}

AppSession::~AppSession() {
    save();
    devices_.removeChangeListener(this);
    devices_.removeAudioCallback(&player_);
    player_.setProcessor(nullptr);
}

void AppSession::measureDevice() {
    int samples = 0;
    if (juce::AudioIODevice* const device = devices_.getCurrentAudioDevice()) {
        // Each way takes at least a buffer, though some drivers report less.
        const int bufferSamples = device->getCurrentBufferSizeSamples();
        samples = std::max(bufferSamples, device->getInputLatencyInSamples()) +
                  std::max(bufferSamples, device->getOutputLatencyInSamples());
    }
    processor_.setDeviceLatencySamples(samples);
}

bool AppSession::inputOpen() const {
    const juce::AudioIODevice* const device = devices_.getCurrentAudioDevice();
    return device != nullptr && !device->getActiveInputChannels().isZero();
}

void AppSession::setInputOpen(bool open) {
    const juce::AudioDeviceManager::AudioDeviceSetup before = devices_.getAudioDeviceSetup();
    juce::AudioDeviceManager::AudioDeviceSetup setup = before;
    const juce::AudioIODeviceType* const type = devices_.getCurrentDeviceTypeObject();
    if (open && setup.inputDeviceName.isEmpty() && type != nullptr)
        setup.inputDeviceName = type->getDeviceNames(true)[type->getDefaultDeviceIndex(true)];
    setup.useDefaultInputChannels = false;
    setup.inputChannels = open ? 0b11 : 0;
    const juce::String problem = devices_.setAudioDeviceSetup(setup, true);
    if (open && !inputOpen()) {
        devices_.setAudioDeviceSetup(before, true);
        processor_.notice().warn("No input could be opened. Choose one under Audio settings. " +
                                 problem.toStdString());
    }
}

void AppSession::save() {
    juce::MemoryBlock state;
    processor_.getStateInformation(state);
    settings_.setValue("state", state.toString());
    if (const std::unique_ptr<juce::XmlElement> devices = devices_.createStateXml())
        settings_.setValue("devices", devices.get());
}

} // namespace lapse::editor
