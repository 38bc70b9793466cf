#include "Editor/App/SystemDevices.h"

namespace lapse::editor {
namespace {

// Each search for a server that is not there would print five lines. JUCE quiets them only once it has
// found one.
void quietJack() {
    using Printer = void (*)(const char*);
    static juce::DynamicLibrary jack("libjack.so.0");
    if (void* const setPrinter = jack.getFunction("jack_set_error_function"))
        reinterpret_cast<void (*)(Printer)>(setPrinter)([](const char*) {});
}

} // namespace

RescanningDriver::RescanningDriver(const juce::String& name, Factory make)
    : AudioIODeviceType(name), make_(std::move(make)), driver_(make_()) {
    driver_->scanForDevices();
}

void RescanningDriver::scanForDevices() {
    // First, since the end of one ALSA driver undoes what the start of another has set.
    spare_.reset();
    spare_.reset(make_());
    spare_->scanForDevices();
    // A list that is only shorter is not taken: it may lack the very device that the app keeps busy.
    const auto hasNews = [this](bool inputs) {
        const juce::StringArray known = driver_->getDeviceNames(inputs);
        return std::ranges::any_of(spare_->getDeviceNames(inputs),
                                   [&](const juce::String& name) { return !known.contains(name); });
    };
    if (hasNews(false) || hasNews(true))
        std::swap(driver_, spare_);
}

void SystemDevices::createAudioDeviceTypes(juce::OwnedArray<juce::AudioIODeviceType>& drivers) {
    AudioDeviceManager::createAudioDeviceTypes(drivers);
    for (int index = 0; index < drivers.size(); ++index) {
        const juce::String name = drivers[index]->getTypeName();
        if (name == "ALSA")
            drivers.set(index,
                        new RescanningDriver(name, juce::AudioIODeviceType::createAudioIODeviceType_ALSA));
        else if (name == "JACK")
            quietJack();
    }
}

} // namespace lapse::editor
