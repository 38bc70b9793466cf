#include "Editor/StatusBar.h"

namespace lapse::editor {
namespace {

constexpr float meterFloorDb = -60;

} // namespace

StatusBar::StatusBar(plugin::Processor& processor) : processor_(processor) {
    notice_.setTitle("Message");
    latency_.setTitle("Latency");
    cpu_.setTitle("CPU load");
    level_.setTitle("Output level");
    cpu_.setTooltip("The share of one core's time that this instance takes.");
    level_.setTooltip("The output's recent peak, in dBFS.");
    for (juce::Label* label : {&notice_, &latency_, &cpu_, &level_}) {
        label->setFont(font(13.5F));
        label->setColour(juce::Label::textColourId, colours::dimText);
        addAndMakeVisible(label);
    }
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

    players::Meters& meters = processor_.meters();
    const int latencySamples = processor_.latencySamples();
    latency_.setText("Latency " + juce::String(1000 * latencySamples / processor_.sampleRateHz(), 1) + " ms",
                     quietly);
    latency_.setTooltip(juce::String(latencySamples) +
                        " samples, reported to the host. Only the quality changes it.");
    cpu_.setText("CPU " + juce::String(100 * meters.cpuShare, 1) + " %", quietly);

    const auto before = levelDb_;
    for (int channel = 0; channel < players::maxChannels; ++channel)
        levelDb_[channel] = std::max(juce::Decibels::gainToDecibels(meters.outputPeak[channel].exchange(0)),
                                     levelDb_[channel] - 1);
    if (before != levelDb_)
        repaint(meterArea_);
    if (const float peakDb = std::ranges::max(levelDb_); peakDb > heldDb_ || ++heldPolls_ > 30) {
        heldDb_ = peakDb;
        heldPolls_ = 0;
    }
    level_.setText(heldDb_ > meterFloorDb ? juce::String(heldDb_, 1) + " dB" : "silent", quietly);
    level_.setColour(juce::Label::textColourId, heldDb_ > 0 ? colours::coral : colours::dimText);
}

void StatusBar::paint(juce::Graphics& graphics) {
    juce::Rectangle<float> bar = meterArea_.toFloat().withHeight(4);
    for (const float levelDb : levelDb_) {
        graphics.setColour(colours::line);
        graphics.fillRoundedRectangle(bar, 2);
        graphics.setColour(levelDb > 0 ? colours::coral : colours::amber);
        graphics.fillRoundedRectangle(
            bar.withWidth(bar.getWidth() * std::clamp(1 - levelDb / meterFloorDb, 0.0F, 1.0F)), 2);
        bar.translate(0, 6);
    }
}

void StatusBar::resized() {
    juce::Rectangle<int> row = getLocalBounds();
    level_.setBounds(row.removeFromRight(68));
    meterArea_ = row.removeFromRight(110).withSizeKeepingCentre(104, 10);
    cpu_.setBounds(row.removeFromRight(88));
    latency_.setBounds(row.removeFromRight(124));
    notice_.setBounds(row);
}

void StatusBar::mouseUp(const juce::MouseEvent& event) {
    if (event.eventComponent == &notice_)
        processor_.notice().clear();
}

} // namespace lapse::editor
