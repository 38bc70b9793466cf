#include "Editor/App/DeviceStrip.h"

namespace lapse::editor {
namespace {

constexpr int stripControlsWidth = 464;

juce::String nameOfInputs(const juce::BigInteger& channels) {
    juce::StringArray numbers;
    for (int bit = channels.findNextSetBit(0); bit >= 0; bit = channels.findNextSetBit(bit + 1))
        numbers.add(juce::String(bit + 1));
    return (numbers.size() > 1 ? "Inputs " : "Input ") + numbers.joinIntoString(" + ");
}

} // namespace

DeviceStrip::DeviceStrip(AppSession& session, LearnOverlay& learning) : session_(session) {
    describe(learn_, "MIDI learn", "Lets you give any control to a pedal, a knob, a footswitch or a key.");
    describe(input_, "Input", "Opens the audio input, to play through. Use headphones with a microphone.");
    describe(settings_, "Audio settings",
             "Chooses the audio device, its rate, its buffer and the MIDI inputs.");
    learn_.setColour(juce::TextButton::buttonOnColourId, colours::teal);
    learn_.onClick = [this, &learning] {
        learning.setVisible(!learning.isVisible());
        learn_.setToggleState(learning.isVisible(), juce::dontSendNotification);
    };
    // An item's ID is its channels' bits.
    for (const int bits : {0b01, 0b10, 0b11})
        channels_.addItem(nameOfInputs(bits), bits);
    channels_.onChange = [this] {
        session_.setInputChannels(channels_.getSelectedId());
        shownChannels_.clear();
        poll();
    };
    input_.onClick = [this] { session_.setInputOpen(!session_.inputOpen()); };
    settings_.onClick = [this] { showSettings(); };
    setMouseClickGrabsKeyboardFocus(false);
    for (Component* child : std::initializer_list<Component*>{&learn_, &channels_, &input_, &settings_})
        addAndMakeVisible(child);
    poll();
    startTimerHz(4);
}

void DeviceStrip::paint(juce::Graphics& graphics) {
    graphics.fillAll(colours::panel);
    drawText(graphics, getDescription(),
             getLocalBounds().reduced(21, 0).withTrimmedRight(stripControlsWidth).toFloat(), font(14),
             statusColour_);
}

void DeviceStrip::resized() {
    juce::Rectangle<int> row = getLocalBounds().reduced(16, 7).removeFromRight(stripControlsWidth);
    place(learn_, row, 0, 98);
    place(channels_, row, 16, 118);
    place(input_, row, 6, 92);
    place(settings_, row, 6, 128);
}

void DeviceStrip::poll() {
    input_.setToggleState(session_.inputOpen(), juce::dontSendNotification);
    input_.setButtonText(session_.inputOpen() ? "Input on" : "Input off");
    showChannels();
    if (const auto [text, colour] = status(); text != getDescription()) {
        setDescription(text);
        statusColour_ = colour;
        repaint();
    }
}

std::pair<juce::String, juce::Colour> DeviceStrip::status() const {
    juce::AudioIODevice* const device = session_.keeper().working();
    const juce::String awaited = session_.keeper().awaited();
    if (device == nullptr)
        return {awaited.isEmpty() ? "No audio device" : "No sound: waiting for " + awaited, colours::coral};
    if (awaited.isNotEmpty())
        return {"Waiting for " + awaited + ", and playing on " + device->getName(), colours::amber};
    const players::Controls controls = session_.processor().values().controls();
    if (!session_.inputOpen() && (controls.source == players::Source::live || controls.inputGain > 0))
        return {"The input is off. Put on headphones, then turn it on.", colours::amber};
    return {device->getName() + ", " + juce::String(device->getCurrentSampleRate() / 1000) +
                " kHz, buffer of " + juce::String(device->getCurrentBufferSizeSamples()) + " samples",
            colours::dimText};
}

// Audio settings can open inputs that the menu does not list.
void DeviceStrip::showChannels() {
    const juce::BigInteger channels = session_.inputChannels();
    if (std::exchange(shownChannels_, channels) != channels)
        channels_.setText(nameOfInputs(channels), juce::dontSendNotification);
}

void DeviceStrip::showSettings() {
    juce::DialogWindow::LaunchOptions options;
    options.content.setOwned(new juce::AudioDeviceSelectorComponent(
        session_.devices(), 0, players::maxChannels, 1, players::maxChannels, true, false, false, false));
    options.content->setSize(540, 520);
    options.dialogTitle = "Audio settings";
    options.dialogBackgroundColour = colours::panel;
    options.componentToCentreAround = getTopLevelComponent();
    options.resizable = false;
    dialog_ = options.launchAsync();
}

} // namespace lapse::editor
