#include "Editor/Clip/Waveform.h"

#include "Editor/Clip/TimeText.h"

namespace lapse::editor {
namespace {

constexpr float rulerHeight = 20;

// The finest round step that leaves room for its labels.
double rulerStepSeconds(double secondsPerLabel) {
    constexpr std::array steps{0.005, 0.01, 0.02, 0.05, 0.1,   0.2,   0.5,   1.0,   2.0,    5.0,
                               10.0,  15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0};
    const auto step = std::ranges::lower_bound(steps, secondsPerLabel);
    return step != steps.end() ? *step : 7200;
}

} // namespace

Waveform::Waveform(Edits& edits, ClipPicture& picture)
    : edits_(edits), slot_(edits.processor().clipSlot()), picture_(picture) {
    setTitle("Waveform");
    setTooltip("Click to seek, drag to set the loop, double-click to loop the whole clip. The wheel zooms; "
               "with Shift it scrolls. Keys: left and right seek, [ and ] set the loop's ends, + and - zoom, "
               "Z shows the loop.");
    setWantsKeyboardFocus(true);
}

void Waveform::poll() {
    const plugin::ClipSlot::Status status = slot_.status();
    picture_.setClip(status.clip);
    if (const double seconds = edits_.processor().meters().playheadSeconds; seconds != playheadSeconds_)
        followPlayhead(seconds);

    if (tracedRevision_ != picture_.revision() || tracedSeconds_ != picture_.shown()) {
        tracedRevision_ = picture_.revision();
        tracedSeconds_ = picture_.shown();
        outline_ = picture_.outline(picture_.shown(), getWidth());
        repaint();
    }
    const bool loading = status.loadedShare.has_value();
    if (slot_.loop() != loop_ || loading != loading_)
        repaint();
    loop_ = slot_.loop();
    loading_ = loading;
}

void Waveform::followPlayhead(double seconds) {
    // The view turns the page after a playhead that leaves it, but stays on a loop that is being trimmed.
    const juce::Range<double> shown = picture_.shown();
    const bool loopsPart = loop_.on && loopSeconds() != picture_.whole();
    if (shown.contains(playheadSeconds_) && !shown.contains(seconds) && !loopsPart && !isMouseButtonDown())
        picture_.show(
            shown.movedToStartAt(seconds - (seconds > playheadSeconds_ ? 0.05 : 0.95) * shown.getLength()));
    for (const double place : {playheadSeconds_, seconds})
        repaint(juce::roundToInt(xAt(place)) - 7, 0, 14, getHeight());
    playheadSeconds_ = seconds;
}

void Waveform::paint(juce::Graphics& graphics) {
    const juce::Rectangle<float> area = getLocalBounds().toFloat();
    graphics.setColour(colours::well);
    graphics.fillRoundedRectangle(area, 6);
    if (picture_.clip() == nullptr) {
        drawText(graphics, loading_ ? "Loading" : "Drop an audio file here", area, font(16), colours::dimText,
                 juce::Justification::centred);
        return;
    }
    drawRuler(graphics);
    outline_.draw(graphics, area.withTrimmedTop(rulerHeight).reduced(0, 4), colours::amber);
    drawLoop(graphics, area.withTrimmedTop(rulerHeight));

    const float x = xAt(std::min(playheadSeconds_, picture_.whole().getEnd()));
    juce::Path playhead;
    playhead.addTriangle(x - 5, rulerHeight - 7, x + 5, rulerHeight - 7, x, rulerHeight);
    playhead.addRectangle(x - 0.75F, rulerHeight - 2, 1.5F, area.getHeight());
    graphics.setColour(colours::text);
    graphics.fillPath(playhead);
    if (showsFocus_ && hasKeyboardFocus(false))
        drawFocusRing(graphics, area);
}

void Waveform::drawRuler(juce::Graphics& graphics) const {
    const juce::Range<double> shown = picture_.shown();
    const float labelWidth = shown.getEnd() < 3600 ? 66 : 82;
    const double step = rulerStepSeconds((labelWidth + 6) * shown.getLength() / getWidth());
    const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
    for (auto mark = static_cast<int>(shown.getStart() / step); mark * step < shown.getEnd(); ++mark) {
        const float x = xAt(mark * step);
        graphics.setColour(colours::line);
        graphics.fillRect(x, 4.0F, 1.0F, static_cast<float>(getHeight()));
        if (const juce::Rectangle<float> label(x + 5, 2, labelWidth, rulerHeight - 4);
            x >= 0 && graphics.clipRegionIntersects(label.getSmallestIntegerContainer()))
            drawText(graphics, clockText(mark * step, decimals), label, font(12), colours::dimText);
    }
}

void Waveform::drawLoop(juce::Graphics& graphics, juce::Rectangle<float> area) const {
    const juce::Range<double> loop = draggedSeconds_.value_or(loopSeconds());
    if (loop == picture_.whole())
        return;
    const float left = xAt(loop.getStart()), right = xAt(loop.getEnd());
    const bool on = loop_.on || draggedSeconds_;
    graphics.setColour(colours::well.withAlpha(on ? 0.68F : 0));
    graphics.fillRect(area.withRight(left));
    graphics.fillRect(area.withLeft(right));
    graphics.setColour(on ? colours::teal : colours::dimText);
    graphics.fillRect(left, area.getY(), right - left, 3.0F);
    for (const float x : {left, right})
        graphics.fillRect(x - 0.75F, area.getY(), 1.5F, area.getHeight());
}

juce::Range<double> Waveform::loopSeconds() const {
    return picture_.endsOf(slot_.loop());
}

// What is far out of view is put just out of it.
float Waveform::xAt(double seconds) const {
    const double x = (seconds - picture_.shown().getStart()) / picture_.shown().getLength() * getWidth();
    return static_cast<float>(std::clamp(x, -100.0, getWidth() + 100.0));
}

double Waveform::secondsAt(float x) const {
    return picture_.shown().getStart() + picture_.shown().getLength() * x / getWidth();
}

void Waveform::zoom(double factor) {
    const juce::Range<double> shown = picture_.shown();
    picture_.zoom(factor, shown.contains(playheadSeconds_) ? playheadSeconds_
                                                           : shown.getStart() + shown.getLength() / 2);
}

juce::Range<double> Waveform::viewOfLoop() const {
    return picture_.whole().constrainRange(
        loopSeconds().expanded(std::max(0.02, loopSeconds().getLength() / 10)));
}

bool Waveform::wouldFitLoop() const {
    return viewOfLoop() != picture_.shown() && viewOfLoop() != picture_.whole();
}

void Waveform::fitView() {
    picture_.show(wouldFitLoop() ? viewOfLoop() : picture_.whole());
}

void Waveform::seek(double seconds) {
    slot_.seek(picture_.whole().clipValue(seconds));
}

void Waveform::focusGained(FocusChangeType cause) {
    showsFocus_ = cause == focusChangedByTabKey;
    repaint();
}

Waveform::Grip Waveform::gripAt(juce::Point<float> place) const {
    if (place.y < rulerHeight)
        return Grip::ruler;
    constexpr float reach = 6;
    const float toStart = std::abs(place.x - xAt(loopSeconds().getStart()));
    const float toEnd = std::abs(place.x - xAt(loopSeconds().getEnd()));
    if (std::min(toStart, toEnd) >= reach)
        return Grip::body;
    return toStart < toEnd ? Grip::loopStart : Grip::loopEnd;
}

void Waveform::mouseMove(const juce::MouseEvent& event) {
    const Grip grip = gripAt(event.position);
    setMouseCursor(grip == Grip::body    ? juce::MouseCursor::IBeamCursor
                   : grip == Grip::ruler ? juce::MouseCursor::DraggingHandCursor
                                         : juce::MouseCursor::LeftRightResizeCursor);
}

void Waveform::mouseDown(const juce::MouseEvent& event) {
    grip_ = gripAt(event.position);
    grippedSeconds_ = secondsAt(event.position.x);
}

void Waveform::mouseDrag(const juce::MouseEvent& event) {
    if (picture_.clip() == nullptr)
        return;
    const double pointerSeconds = secondsAt(event.position.x),
                 movedSeconds = pointerSeconds - grippedSeconds_;
    if (grip_ == Grip::ruler) {
        picture_.scroll(-movedSeconds);
        return;
    }
    // An end moves from the first pixel on. A new loop takes more, since a hand that clicks slips a little.
    if (!draggedSeconds_ &&
        std::abs(event.position.x - event.mouseDownPosition.x) < (grip_ == Grip::body ? 4 : 0.1))
        return;
    const juce::Range<double> loop = loopSeconds();
    const auto [fixed, moving] = grip_ == Grip::body        ? std::pair(grippedSeconds_, grippedSeconds_)
                                 : grip_ == Grip::loopStart ? std::pair(loop.getEnd(), loop.getStart())
                                                            : std::pair(loop.getStart(), loop.getEnd());
    draggedSeconds_ = juce::Range<double>::between(fixed, picture_.whole().clipValue(moving + movedSeconds));
    // A drag past an edge takes the view along.
    picture_.scroll((pointerSeconds - picture_.shown().clipValue(pointerSeconds)) / 4);
    repaint();
}

void Waveform::mouseUp(const juce::MouseEvent& event) {
    if (picture_.clip() != nullptr && draggedSeconds_)
        edits_.loopOver(*draggedSeconds_);
    else if (picture_.clip() != nullptr && (grip_ != Grip::ruler || event.getDistanceFromDragStart() < 3))
        seek(secondsAt(event.position.x));
    draggedSeconds_.reset();
    repaint();
}

void Waveform::mouseDoubleClick(const juce::MouseEvent& /*event*/) {
    // Two small drags of an end, one soon after the other, also arrive as a double click.
    if (grip_ == Grip::body)
        edits_.setLoop({});
}

void Waveform::mouseWheelMove(const juce::MouseEvent& event, const juce::MouseWheelDetails& wheel) {
    const bool sideways = std::abs(wheel.deltaX) > std::abs(wheel.deltaY);
    if (sideways || event.mods.isShiftDown())
        picture_.scroll(-(sideways ? wheel.deltaX : wheel.deltaY) * picture_.shown().getLength() / 2);
    else
        picture_.zoom(std::exp2(2.5 * wheel.deltaY), secondsAt(event.position.x));
}

void Waveform::mouseMagnify(const juce::MouseEvent& event, float factor) {
    picture_.zoom(factor, secondsAt(event.position.x));
}

bool Waveform::keyPressed(const juce::KeyPress& key) {
    if (picture_.clip() == nullptr || key.getModifiers().isCommandDown())
        return false;
    const juce::juce_wchar letter = key.getTextCharacter();
    const juce::Range<double> loop = loopSeconds();
    if (key == juce::KeyPress::leftKey || key == juce::KeyPress::rightKey)
        seek(playheadSeconds_ +
             (key == juce::KeyPress::leftKey ? -1 : 1) * picture_.shown().getLength() / 40);
    else if (key == juce::KeyPress::homeKey)
        seek(loop_.on ? loop.getStart() : 0);
    else if (letter == '[')
        edits_.loopOver(
            {playheadSeconds_, playheadSeconds_ < loop.getEnd() ? loop.getEnd() : picture_.whole().getEnd()});
    else if (letter == ']')
        edits_.loopOver({loop.getStart(), picture_.whole().clipValue(playheadSeconds_)});
    else if (letter == '+' || letter == '=' || letter == '-')
        zoom(letter == '-' ? 0.5 : 2);
    else if (letter == 'z' || letter == 'Z')
        fitView();
    else
        return false;
    return true;
}

} // namespace lapse::editor
