#include "Editor/App/AppSession.h"

namespace lapse::editor {

AppSession::AppSession(juce::PropertySet& settings, juce::AudioDeviceManager& devices)
    : settings_(settings), devices_(devices),
      midiPorts_(
          {.isOpen = [&devices](const juce::String& id) { return devices.isMidiInputDeviceEnabled(id); },
           .setOpen = [&devices](const juce::String& id,
                                 bool open) { devices.setMidiInputDeviceEnabled(id, open); }},
          juce::StringArray::fromLines(settings.getValue("midi_ports_off"))) {
    processor_.setIsApp(true);
    processor_.midiReceiver().setTakesPrograms(true);
    restore();

    // Without a device the clip must still load, to be shown and exported.
    processor_.clipSlot().setSampleRate(processor_.sampleRateHz());

    keeper_ =
        std::make_unique<DeviceKeeper>(devices, bridge_, processor_, settings.getXmlValue("devices").get());
    devices.addMidiInputDeviceCallback({}, &bridge_);
    midiPorts_.follow(juce::MidiInput::getAvailableDevices());
    startTimerHz(DeviceKeeper::pollsPerSecond);
}

AppSession::AppSession(SettingsFile& settings, juce::AudioDeviceManager& devices)
    : AppSession(static_cast<juce::PropertySet&>(settings), devices) {
    // Defaults, and an older version's settings in today's form, must not undo another app's changes.
    save();
    settings.markUnchanged();
    file_ = &settings;
    save();
}

AppSession::~AppSession() {
    midiPorts_.follow(juce::MidiInput::getAvailableDevices());
    save();
    devices_.removeMidiInputDeviceCallback({}, &bridge_);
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

void AppSession::poll() {
    keeper_->poll();
    // Audio settings can open inputs too, and they must be known if the device goes.
    closedChannels_ = inputChannels();
    // JUCE 7.0.5 does not say when a MIDI device is plugged in.
    if (--pollsToMidiScan_ <= 0) {
        pollsToMidiScan_ = DeviceKeeper::pollsPerSecond;
        midiPorts_.follow(juce::MidiInput::getAvailableDevices());
    }
    if (--pollsToSave_ <= 0)
        save();
}

void AppSession::setInputOpen(bool open) {
    closedChannels_ = inputChannels();
    keeper_->openInputs(open ? closedChannels_ : 0);
}

juce::BigInteger AppSession::inputChannels() const {
    return inputOpen() ? keeper_->inputs() : closedChannels_;
}

void AppSession::setInputChannels(const juce::BigInteger& channels) {
    closedChannels_ = channels;
    if (inputOpen())
        keeper_->openInputs(channels);
}

void AppSession::save() {
    if (const std::unique_ptr<juce::XmlElement> devices = keeper_->choiceToSave())
        settings_.setValue("devices", devices.get());
    juce::MemoryBlock state;
    processor_.getStateInformation(state);
    settings_.setValue("state", state.toString());
    settings_.setValue("input_channels", inputChannels().toString(2));
    settings_.setValue("midi", plugin::toJuce(processor_.midiReceiver().bindings().write()));
    settings_.setValue("midi_ports_off", midiPorts_.namesOff().joinIntoString("\n"));

    // A try that fails may have held the window up, waiting for another app.
    const bool saved = file_ == nullptr || file_->save(processor_.notice());
    pollsToSave_ = (saved ? 1 : 30) * DeviceKeeper::pollsPerSecond;
}

} // namespace lapse::editor
