#include "Editor/App/AppSession.h"

namespace lapse::editor {

AppSession::AppSession(juce::PropertySet& settings, juce::AudioDeviceManager& devices)
    : settings_(settings), devices_(devices),
      midiPorts_(
          {.isOpen = [&devices](const juce::String& id) { return devices.isMidiInputDeviceEnabled(id); },
           .setOpen = [&devices](const juce::String& id,
                                 bool open) { devices.setMidiInputDeviceEnabled(id, open); }},
          juce::StringArray::fromLines(settings.getValue("midi_ports_off"))) {
    processor_.setBypassPlaysClip(true);
    processor_.midiReceiver().setTakesPrograms(true);
    restore();

    // Without a device the clip must still load, to be shown and exported.
    processor_.clipSlot().setSampleRate(processor_.sampleRateHz());

    const std::unique_ptr<juce::XmlElement> saved = settings.getXmlValue("devices");
    if (saved != nullptr)
        saved->setAttribute("audioDeviceInChans", "0");
    const juce::String problem = devices.initialise(0, players::maxChannels, saved.get(), true);
    if (devices.getCurrentAudioDevice() == nullptr)
        processor_.notice().warn("No audio device could be opened. Choose one under Audio settings. " +
                                 problem.toStdString());
    devices.addAudioCallback(&bridge_);
    devices.addMidiInputDeviceCallback({}, &bridge_);
    devices.addChangeListener(this);
    measureDevice();
    // JUCE 7.0.5 does not say when a MIDI device is plugged in.
    AppSession::timerCallback();
    startTimer(1000);
}

AppSession::~AppSession() {
    AppSession::timerCallback();
    save();
    devices_.removeChangeListener(this);
    devices_.removeMidiInputDeviceCallback({}, &bridge_);
    devices_.removeAudioCallback(&bridge_);
}

void AppSession::restore() {
    processor_.parameter(plugin::Id::source).change(static_cast<double>(players::Source::clip));
    processor_.parameter(plugin::Id::limiter).change(1);
    const std::string state = settings_.getValue("state").toStdString();
    processor_.setStateInformation(state.data(), static_cast<int>(state.size()));

    // No synthesiser comes before the app, so its older settings have no need to shut the wheel out.
    if (!settings_.containsKey("midi"))
        processor_.midiReceiver().setHearsWheel(true);

    // Settings from before there was a choice opened both inputs.
    closedChannels_.parseString(settings_.getValue("input_channels"), 2);
    if (closedChannels_.isZero())
        closedChannels_ = state.empty() ? 0b01 : 0b11;

    if (const int damaged =
            processor_.midiReceiver().bindings().read(settings_.getValue("midi").toStdString());
        damaged > 0)
        processor_.notice().warn(std::to_string(damaged) +
                                 " of the learnt MIDI controls could not be read. The rest are kept.");
}

void AppSession::timerCallback() {
    midiPorts_.follow(juce::MidiInput::getAvailableDevices());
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
    closedChannels_ = inputChannels();
    openChannels(open ? closedChannels_ : 0);
}

juce::BigInteger AppSession::inputChannels() const {
    return inputOpen() ? devices_.getCurrentAudioDevice()->getActiveInputChannels() : closedChannels_;
}

void AppSession::setInputChannels(const juce::BigInteger& channels) {
    if (inputOpen())
        openChannels(channels);
    else
        closedChannels_ = channels;
}

void AppSession::openChannels(const juce::BigInteger& channels) {
    const juce::AudioDeviceManager::AudioDeviceSetup before = devices_.getAudioDeviceSetup();
    juce::AudioDeviceManager::AudioDeviceSetup setup = before;
    const juce::AudioIODeviceType* const type = devices_.getCurrentDeviceTypeObject();
    if (!channels.isZero() && setup.inputDeviceName.isEmpty() && type != nullptr)
        setup.inputDeviceName = type->getDeviceNames(true)[type->getDefaultDeviceIndex(true)];
    setup.useDefaultInputChannels = false;
    setup.inputChannels = channels;
    const juce::String problem = devices_.setAudioDeviceSetup(setup, true);
    if (channels.isZero() || inputOpen())
        return;
    devices_.setAudioDeviceSetup(before, true);
    const int first = channels.findNextSetBit(0);
    processor_.notice().warn(
        (first == 0 ? "No input could" : "Input " + std::to_string(first + 1) + " could not") +
        " be opened. Choose one under Audio settings. " + problem.toStdString());
}

void AppSession::save() {
    juce::MemoryBlock state;
    processor_.getStateInformation(state);
    settings_.setValue("state", state.toString());
    settings_.setValue("input_channels", inputChannels().toString(2));
    settings_.setValue("midi", plugin::toJuce(processor_.midiReceiver().bindings().write()));
    settings_.setValue("midi_ports_off", midiPorts_.namesOff().joinIntoString("\n"));
    if (const std::unique_ptr<juce::XmlElement> devices = devices_.createStateXml())
        settings_.setValue("devices", devices.get());
}

} // namespace lapse::editor
