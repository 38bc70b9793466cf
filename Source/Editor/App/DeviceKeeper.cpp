#include "Editor/App/DeviceKeeper.h"

#include "Editor/Bars/StatusBar.h"

namespace lapse::editor {
namespace {

constexpr int mostSilentPolls = 2 * DeviceKeeper::pollsPerSecond;
constexpr int pollsPerSearch = 2 * DeviceKeeper::pollsPerSecond;
constexpr int pollsAfterVainSwitch = 60 * DeviceKeeper::pollsPerSecond; // each puts a gap in the sound

juce::AudioIODeviceType* driverOf(juce::AudioDeviceManager& devices, const AudioRoute& route) {
    for (juce::AudioIODeviceType* const driver : devices.getAvailableDeviceTypes())
        if (driver->getTypeName() == route.driver)
            return driver;
    return nullptr;
}

bool isListed(juce::AudioDeviceManager& devices, const AudioRoute& route) {
    const juce::AudioIODeviceType* const driver = driverOf(devices, route);
    return driver != nullptr &&
           driver->getDeviceNames(route.setup.outputDeviceName.isEmpty()).contains(route.name());
}

// JACK calls every sound card "system".
juce::String titleOf(const juce::String& device, const juce::String& driver) {
    return driver == "JACK" ? "JACK (" + device + ")" : device;
}

juce::String defaultDeviceOf(const juce::AudioIODeviceType& driver, bool isInput) {
    return driver.getDeviceNames(isInput)[driver.getDefaultDeviceIndex(isInput)];
}

// ALSA lists devices that are busy or unplugged, but gives them no channels.
bool answers(juce::AudioIODeviceType& driver, const juce::String& name, bool isInput) {
    if (!driver.getDeviceNames(isInput).contains(name))
        return false;
    const std::unique_ptr<juce::AudioIODevice> device(isInput ? driver.createDevice({}, name)
                                                              : driver.createDevice(name, {}));
    return device != nullptr &&
           !(isInput ? device->getInputChannelNames() : device->getOutputChannelNames()).isEmpty();
}

std::string beOpened(const juce::String& problem) {
    const juce::String cause = problem.isEmpty() ? "" : " (" + problem.trimCharactersAtEnd(". \n") + ")";
    return " be opened" + cause.toStdString() + ". Choose one under Audio settings.";
}

// Each way takes at least a buffer, though some drivers report less.
int roundTripSamples(juce::AudioIODevice& device) {
    const int bufferSamples = device.getCurrentBufferSizeSamples();
    return std::max(bufferSamples, device.getInputLatencyInSamples()) +
           std::max(bufferSamples, device.getOutputLatencyInSamples());
}

} // namespace

DeviceKeeper::DeviceKeeper(juce::AudioDeviceManager& devices, DeviceBridge& bridge,
                           plugin::Processor& processor, const juce::XmlElement* saved)
    : devices_(devices), bridge_(bridge), processor_(processor),
      chosen_(saved != nullptr ? AudioRoute::fromXml(*saved) : AudioRoute()), hasChosen_(!chosen_.isEmpty()) {
    const juce::String problem =
        devices.initialise(0, players::maxChannels, hasChosen_ ? chosen_.toXml().get() : nullptr, true);
    devices.addAudioCallback(&bridge_);
    devices.addChangeListener(this);
    note();
    if (!hasChosen_)
        chosen_ = running_;
    else if (!running_.serves(chosen_))
        seekChosen(); // the manager gives up on an output whose input is missing
    isMissed_ = running_.isEmpty() || !running_.serves(chosen_);
    if (awaited().isNotEmpty())
        reportLoss("could not be opened");
    else if (running_.isEmpty())
        processor_.notice().warn("No audio device could" + beOpened(problem));
}

DeviceKeeper::~DeviceKeeper() {
    devices_.removeChangeListener(this);
    devices_.removeAudioCallback(&bridge_);
}

juce::AudioIODevice* DeviceKeeper::working() const {
    juce::AudioIODevice* const device = devices_.getCurrentAudioDevice();
    return device != nullptr && device->isOpen() && !isSilent_ ? device : nullptr;
}

juce::String DeviceKeeper::awaited() const {
    if (!isMissed_ || chosen_.isEmpty())
        return {};
    const bool lacksOnlyInput = running_.sharesOutputWith(chosen_) && !running_.serves(chosen_);
    return titleOf(lacksOnlyInput ? chosen_.setup.inputDeviceName : chosen_.name(), chosen_.driver);
}

juce::BigInteger DeviceKeeper::inputs() const {
    const juce::AudioIODevice* const device = devices_.getCurrentAudioDevice();
    return device != nullptr ? device->getActiveInputChannels() : chosen_.setup.inputChannels;
}

std::unique_ptr<juce::XmlElement> DeviceKeeper::choiceToSave() {
    follow();
    return hasChosen_ ? chosen_.toXml() : nullptr;
}

// Takes what the manager has now as known.
void DeviceKeeper::note() {
    running_ = AudioRoute::runningOn(devices_);
    managersRecord_ = devices_.createStateXml();
    juce::AudioIODevice* const device = working();
    processor_.setDeviceLatencySamples(device != nullptr ? roundTripSamples(*device) : StatusBar::noDevice);
}

// Works out who has changed the device: Audio settings, which also changes the manager's record, or the
// manager, which moves on when a device leaves the list.
void DeviceKeeper::follow() {
    const AudioRoute before = running_;
    const std::unique_ptr<juce::XmlElement> recordBefore = std::move(managersRecord_);
    note();
    if (running_ == before)
        return;
    silentPolls_ = 0;
    const bool hasMoved = !running_.sharesOutputWith(before);
    if (hasMoved && !before.isEmpty() && !isListed(devices_, before)) {
        if (running_.hearsInput())
            open(running_.withInputs(0));
        reportLoss("is gone");
        return;
    }
    if (managersRecord_ == nullptr || managersRecord_->isEquivalentTo(recordBefore.get(), false))
        return;
    // The manager would carry the lost device's open input over to the next.
    if (before.isEmpty() && running_.hearsInput() && !running_.serves(chosen_))
        open(running_.withInputs(0));
    if (running_.serves(chosen_) || running_.withInputs(0) != before.withInputs(0)) {
        if (std::exchange(isMissed_, false))
            processor_.notice().clear();
        chosen_ = running_;
        hasChosen_ = true;
        isSilent_ = false;
        note();
    }
}

void DeviceKeeper::poll() {
    follow();
    if (juce::AudioIODevice* const device = devices_.getCurrentAudioDevice())
        watch(*device);
    else if (!isMissed_ && !chosen_.isEmpty())
        reportLoss("has stopped");

    if (!isMissed_)
        return;
    if (!running_.isEmpty() && running_.serves(chosen_)) {
        isMissed_ = isSilent_;
        if (!isMissed_)
            processor_.notice().tell("The audio device " +
                                     titleOf(chosen_.name(), chosen_.driver).toStdString() + " is ready.");
    } else if (--pollsToSearch_ <= 0) {
        pollsToSearch_ = pollsPerSearch;
        chosen_.isEmpty() ? seekAny() : seekChosen();
    }
}

// JACK closes its device when the server goes. ALSA's thread just ends, and its device still says that it
// plays.
void DeviceKeeper::watch(juce::AudioIODevice& device) {
    const bool wasCalled = bridge_.takeWasCalled();
    // JACK asks for no audio while all of the app's ports are unplugged.
    const bool isUnplugged = running_.setup.outputChannels.isZero() && !running_.hearsInput();
    silentPolls_ = wasCalled || isUnplugged ? 0 : silentPolls_ + 1;
    const std::optional<juce::String> error = bridge_.takeError();
    if (error || !device.isOpen() || silentPolls_ >= mostSilentPolls) {
        const bool isNews = !isSilent_;
        isSilent_ = true;
        // Closing it would wait for a JACK server that hangs, and that one calls again by itself.
        if (running_.driver == "JACK" && device.isOpen())
            note();
        else
            open({});
        pollsToSearch_ = pollsPerSearch;
        if (isNews)
            reportLoss(error && error->isNotEmpty() ? "has failed: " + error->trimCharactersAtEnd(". \n")
                                                    : "has stopped");
    } else if (wasCalled && std::exchange(isSilent_, false)) {
        note();
    }
}

void DeviceKeeper::reportLoss(const juce::String& cause) {
    isMissed_ = true;
    processor_.notice().warn(
        ("The audio device " + awaited() + " " + cause + ". Lapse will use it when it is back.")
            .toStdString());
}

bool DeviceKeeper::isAtHand(const AudioRoute& route) const {
    juce::AudioIODeviceType* const driver = driverOf(devices_, route);
    const juce::String& output = route.setup.outputDeviceName;
    return driver != nullptr && !route.isEmpty() &&
           (output.isEmpty() || running_.sharesOutputWith(route) || answers(*driver, output, false)) &&
           (route.hearsInput() ? answers(*driver, route.setup.inputDeviceName, true)
                               : route.setup.inputDeviceName.isEmpty() ||
                                     driver->getDeviceNames(true).contains(route.setup.inputDeviceName));
}

void DeviceKeeper::seekChosen() {
    if (juce::AudioIODeviceType* const driver = driverOf(devices_, chosen_))
        driver->scanForDevices();
    const AudioRoute standIn = running_;
    for (const AudioRoute& route : {chosen_, chosen_.withoutInputDevice()}) {
        if (standIn.serves(route) || !isAtHand(route))
            continue;
        if (open(route).isEmpty())
            return;
        if (!standIn.isEmpty()) {
            open(standIn);
            pollsToSearch_ = pollsAfterVainSwitch;
        }
    }
}

void DeviceKeeper::seekAny() {
    for (juce::AudioIODeviceType* const driver : devices_.getAvailableDeviceTypes()) {
        driver->scanForDevices();
        AudioRoute route = AudioRoute{driver->getTypeName(), {}}.withInputs(0);
        route.setup.outputDeviceName = defaultDeviceOf(*driver, false);
        if (isAtHand(route) && open(route).isEmpty()) {
            chosen_ = running_;
            return;
        }
    }
}

juce::String DeviceKeeper::open(const AudioRoute& route) {
    // A change of driver opens that driver's default devices on the way, a microphone among them.
    devices_.removeAudioCallback(&bridge_);
    if (!route.isEmpty() && route.driver != devices_.getCurrentAudioDeviceType()) {
        devices_.closeAudioDevice(); // or the manager sleeps
        devices_.setCurrentAudioDeviceType(route.driver, false);
    }
    juce::String problem = devices_.setAudioDeviceSetup(route.setup, true);
    bridge_.takeWasCalled();
    bridge_.takeError();
    silentPolls_ = 0;
    devices_.addAudioCallback(&bridge_);
    note();
    return problem;
}

void DeviceKeeper::openInputs(const juce::BigInteger& channels) {
    follow();
    const AudioRoute before = running_;
    if (channels.isZero() || (before.isEmpty() && chosen_.hearsInput())) {
        chosen_ = chosen_.withInputs(channels);
        if (!before.isEmpty())
            open(before.withInputs(0));
        return;
    }
    AudioRoute route = before.withInputs(channels);
    juce::String& input = route.setup.inputDeviceName;
    juce::String& chosenInput = chosen_.setup.inputDeviceName;
    if (const juce::AudioIODeviceType* const driver = driverOf(devices_, route); driver && input.isEmpty())
        input =
            driver->getDeviceNames(true).contains(chosenInput) ? chosenInput : defaultDeviceOf(*driver, true);
    const juce::String problem = open(route);
    if (!running_.hearsInput()) {
        open(before);
        const int first = channels.findNextSetBit(0);
        processor_.notice().warn(
            (first == 0 ? "No input could" : "Input " + std::to_string(first + 1) + " could not") +
            beOpened(problem));
    } else if (route.sharesOutputWith(chosen_) && (chosenInput.isEmpty() || chosenInput == input)) {
        chosenInput = input;
        chosen_ = chosen_.withInputs(channels);
    }
}

} // namespace lapse::editor
