#include "Editor/Clip/Overview.h"

namespace lapse::editor {

Overview::Overview(plugin::Processor& processor, ClipPicture& picture)
    : processor_(processor), picture_(picture) {
    setTitle("Overview");
    setTooltip("The whole clip. Click or drag to move the part that is in view.");
    setMouseClickGrabsKeyboardFocus(false);
}

void Overview::poll() {
    if (std::exchange(tracedRevision_, picture_.revision()) != picture_.revision()) {
        outline_ = picture_.outline(picture_.whole(), 600);
        repaint();
    }
    const auto xAt = [this](double seconds) {
        return juce::roundToInt(std::min(1.0, seconds / picture_.whole().getEnd()) * getWidth());
    };
    const auto spanOf = [&](juce::Range<double> seconds) {
        return juce::Range(xAt(seconds.getStart()), xAt(seconds.getEnd()));
    };
    const players::Loop loop = processor_.clipSlot().loop();
    const Marks marks{spanOf(picture_.shown()), spanOf(loop.on ? picture_.endsOf(loop) : picture_.whole()),
                      xAt(processor_.meters().playheadSeconds)};
    if (std::exchange(marks_, marks) != marks)
        repaint();
}

void Overview::paint(juce::Graphics& graphics) {
    const juce::Rectangle<float> area = getLocalBounds().toFloat();
    graphics.setColour(colours::well);
    graphics.fillRoundedRectangle(area, 4);
    if (picture_.clip() == nullptr)
        return;
    outline_.draw(graphics, area.reduced(0, 2), colours::dimText.withAlpha(0.6F));
    const auto areaOf = [&](juce::Range<int> span) {
        return juce::Rectangle(span.getStart(), 0, std::max(3, span.getLength()), getHeight()).toFloat();
    };
    if (marks_.loop.getLength() < getWidth()) {
        graphics.setColour(colours::teal.withAlpha(0.5F));
        graphics.fillRect(areaOf(marks_.loop));
    }
    if (marks_.shown.getLength() < getWidth()) {
        graphics.setColour(colours::amber);
        graphics.drawRoundedRectangle(areaOf(marks_.shown).reduced(0, 0.75F), 2, 1.5F);
    }
    graphics.setColour(colours::text);
    graphics.fillRect(marks_.playhead, 0, 1, getHeight());
}

void Overview::mouseDown(const juce::MouseEvent& event) {
    const juce::Range<double> shown = picture_.shown();
    const double seconds = secondsAt(event.position.x);
    grippedSeconds_ = shown.contains(seconds) ? seconds - shown.getStart() : shown.getLength() / 2;
    mouseDrag(event);
}

void Overview::mouseDrag(const juce::MouseEvent& event) {
    picture_.show(picture_.shown().movedToStartAt(secondsAt(event.position.x) - grippedSeconds_));
}

void Overview::mouseWheelMove(const juce::MouseEvent& /*event*/, const juce::MouseWheelDetails& wheel) {
    picture_.scroll(-(wheel.deltaX + wheel.deltaY) * picture_.shown().getLength());
}

} // namespace lapse::editor
