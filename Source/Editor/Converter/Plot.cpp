#include "Editor/Converter/Plot.h"

namespace lapse::editor {

Plot::Plot(const juce::String& title, const juce::String& tip, juce::Range<float> rangeDb)
    : rangeDb_(rangeDb) {
    setTitle(title);
    setTooltip(tip);
    setMouseClickGrabsKeyboardFocus(false);
}

void Plot::setReadout(const juce::String& text) {
    if (text == getDescription())
        return;
    setDescription(text);
    repaint();
}

juce::Rectangle<float> Plot::chart() const {
    return getLocalBounds()
        .toFloat()
        .withTrimmedLeft(38)
        .withTrimmedTop(34)
        .withTrimmedRight(14)
        .withTrimmedBottom(22);
}

juce::Point<float> Plot::pointAt(float across, double valueDb) const {
    const float down =
        (rangeDb_.getEnd() - rangeDb_.clipValue(static_cast<float>(valueDb))) / rangeDb_.getLength();
    return chart().getRelativePoint(across, down);
}

void Plot::paint(juce::Graphics& graphics) {
    const juce::Rectangle<float> area = getLocalBounds().toFloat(), inner = chart();
    graphics.setColour(colours::well);
    graphics.fillRoundedRectangle(area, 6);
    const juce::Rectangle<float> heading = area.reduced(12, 6).withHeight(20);
    drawText(graphics, getTitle(), heading, font(13.5F), colours::dimText);
    drawText(graphics, readout(), heading, font(15, true), colours::teal, juce::Justification::centredRight);

    constexpr int gridStepDb = 40;
    const juce::Font small = font(11.5F);
    for (auto levelDb = static_cast<int>(rangeDb_.getStart()); levelDb <= static_cast<int>(rangeDb_.getEnd());
         levelDb += gridStepDb) {
        const float y = pointAt(0, levelDb).y;
        graphics.setColour(colours::line);
        graphics.fillRect(inner.getX(), y - 0.5F, inner.getWidth(), 1.0F);
        drawText(graphics, juce::String(levelDb), {0, y - 8, inner.getX() - 6, 16}, small, colours::dimText,
                 juce::Justification::centredRight);
    }
    for (const Mark& mark : marks()) {
        const float x = pointAt(mark.across, 0).x;
        graphics.setColour(colours::line.withAlpha(0.6F));
        graphics.fillRect(x - 0.5F, inner.getY(), 1.0F, inner.getHeight());
        drawText(graphics, mark.text, {x - 24, inner.getBottom() + 3, 48, 14}, small, colours::dimText,
                 juce::Justification::centred);
    }
    drawData(graphics);
}

void Plot::drawCurve(juce::Graphics& graphics, std::span<const juce::Point<float>> points,
                     juce::Colour colour) const {
    if (points.size() < 2)
        return;
    juce::Path line;
    line.startNewSubPath(points.front());
    for (const juce::Point<float>& point : points.subspan(1))
        line.lineTo(point);
    juce::Path shade = line;
    shade.lineTo(points.back().withY(chart().getBottom()));
    shade.lineTo(points.front().withY(chart().getBottom()));
    shade.closeSubPath();
    graphics.setColour(colour.withAlpha(0.13F));
    graphics.fillPath(shade);
    graphics.setColour(colour);
    graphics.strokePath(line, {1.5F, juce::PathStrokeType::beveled});
}

} // namespace lapse::editor
