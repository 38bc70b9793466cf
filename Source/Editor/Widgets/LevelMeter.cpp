#include "Editor/Widgets/LevelMeter.h"

namespace lapse::editor {
namespace {

constexpr float meterFloorDb = -60;

} // namespace

LevelMeter::LevelMeter(const juce::String& name, const juce::String& remedy, players::Peaks& peaks)
    : peaks_(peaks) {
    setTitle(name);
    setTooltip(name + ": the recent peak, in dBFS. An over stays until you click it. " + remedy);
    setMouseClickGrabsKeyboardFocus(false);
    // They hold the loudest moment since an editor last looked.
    for (std::atomic<float>& peak : peaks_)
        peak = 0;
}

void LevelMeter::poll() {
    const auto before = levelDb_;
    for (int channel = 0; channel < players::maxChannels; ++channel)
        levelDb_[channel] =
            std::max(juce::Decibels::gainToDecibels(peaks_[channel].exchange(0)), levelDb_[channel] - 1);
    if (const float peakDb = std::ranges::max(levelDb_); peakDb > heldDb_ || ++heldPolls_ > 30) {
        heldDb_ = peakDb;
        heldPolls_ = 0;
    }
    if (heldDb_ >= overDb_.value_or(0))
        overDb_ = heldDb_;
    juce::String text = heldDb_ > meterFloorDb ? juce::String(heldDb_, 1) + " dB" : "silent";
    if (overDb_)
        text = "Over +" + juce::String(*overDb_, 1);
    if (before != levelDb_ || text != getDescription())
        repaint();
    setDescription(text);
}

void LevelMeter::mouseUp(const juce::MouseEvent& /*event*/) {
    overDb_.reset();
    levelDb_.fill(meterFloorDb);
    heldDb_ = meterFloorDb;
    poll();
}

void LevelMeter::paint(juce::Graphics& graphics) {
    juce::Rectangle<float> area = getLocalBounds().toFloat();
    drawText(graphics, getDescription(), area.removeFromRight(78).withTrimmedLeft(8),
             font(13.5F, overDb_.has_value()), overDb_ ? colours::coral : colours::dimText);
    juce::Rectangle<float> bar = area.withSizeKeepingCentre(area.getWidth(), 10).withHeight(4);
    for (const float levelDb : levelDb_) {
        graphics.setColour(colours::line);
        graphics.fillRoundedRectangle(bar, 2);
        graphics.setColour(levelDb >= 0 ? colours::coral : colours::amber);
        graphics.fillRoundedRectangle(
            bar.withWidth(bar.getWidth() * std::clamp(1 - levelDb / meterFloorDb, 0.0F, 1.0F)), 2);
        bar.translate(0, 6);
    }
}

} // namespace lapse::editor
