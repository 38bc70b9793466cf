#pragma once

#include "Editor/App/LearnOverlay.h"

namespace lapse::editor {

/// The foot of the app's window. It names the audio device, and opens its input, its settings and MIDI learn.
class DeviceStrip final : public juce::Component, private juce::Timer {
public:
    DeviceStrip(AppSession& session, LearnOverlay& learning);
    ~DeviceStrip() override { dialog_.deleteAndZero(); }

    /// Brings it up to date, as its timer does.
    void poll();

    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    void timerCallback() override { poll(); }
    [[nodiscard]] std::pair<juce::String, juce::Colour> status() const;
    void showChannels();
    void showSettings();

    AppSession& session_;
    juce::TextButton learn_{"MIDI learn"}, input_{"Input off"}, settings_{"Audio settings"};
    Menu channels_{"Input channels",
                   "Which of the device's inputs is heard. One alone is heard in the middle."};
    SafePointer<juce::DialogWindow> dialog_;
    juce::Colour statusColour_;
    juce::BigInteger shownChannels_;
};

} // namespace lapse::editor
