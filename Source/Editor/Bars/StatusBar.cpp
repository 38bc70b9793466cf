#include "Editor/Bars/StatusBar.h"

namespace lapse::editor {

StatusBar::StatusBar(plugin::Processor& processor)
    : processor_(processor), level_("Output level", "Lower Output Gain, or turn on Limiter under Pedal.",
                                    processor.meters().outputPeak) {
    notice_.setTitle("Message");
    latency_.setTitle("Latency");
    cpu_.setTitle("CPU load");
    cpu_.setTooltip("The share of one core's time that this instance takes.");
    for (juce::Label* label : {&notice_, &latency_, &cpu_}) {
        label->setFont(font(13.5F));
        label->setColour(juce::Label::textColourId, colours::dimText);
        label->setMouseClickGrabsKeyboardFocus(false);
        addAndMakeVisible(label);
    }
    addAndMakeVisible(level_);
    notice_.addMouseListener(this, false);
}

void StatusBar::poll() {
    constexpr auto quietly = juce::dontSendNotification;
    const plugin::Notice::Message message = processor_.notice().latest();
    if (const juce::String text = toJuce(message.text); text != notice_.getText()) {
        notice_.setText(text, quietly);
        notice_.setTooltip(text.isEmpty() ? text : text + "\nClick to dismiss.");
        notice_.setColour(juce::Label::textColourId, message.isProblem ? colours::coral : colours::text);
        if (text.isNotEmpty())
            juce::AccessibilityHandler::postAnnouncement(
                text, juce::AccessibilityHandler::AnnouncementPriority::medium);
    }

    if (processor_.deviceLatencySamples() == noDevice) {
        latency_.setText("No audio device", quietly);
        latency_.setTooltip("There is no latency or load to show until an audio device is at work.");
        cpu_.setText({}, quietly);
        return;
    }
    const auto millisecondsOf = [this](int samples) {
        return juce::String(1000 * samples / processor_.sampleRateHz(), 1) + " ms";
    };
    const int ownSamples = processor_.latencySamples(), deviceSamples = processor_.deviceLatencySamples();
    latency_.setText("Latency " + millisecondsOf(ownSamples + deviceSamples), quietly);
    latency_.setTooltip(
        deviceSamples > 0
            ? millisecondsOf(ownSamples) + " for the quality, and " + millisecondsOf(deviceSamples) +
                  " for the audio device's buffers, which Audio settings can shorten."
            : juce::String(ownSamples) + " samples, reported to the host. Only the quality changes it.");
    cpu_.setText("CPU " + juce::String(100 * processor_.meters().cpuShare, 1) + " %", quietly);
}

void StatusBar::resized() {
    juce::Rectangle<int> row = getLocalBounds();
    level_.setBounds(row.removeFromRight(162));
    cpu_.setBounds(row.removeFromRight(88));
    latency_.setBounds(row.removeFromRight(124));
    notice_.setBounds(row);
}

void StatusBar::mouseUp(const juce::MouseEvent& event) {
    if (event.eventComponent == &notice_)
        processor_.notice().clear();
}

} // namespace lapse::editor
