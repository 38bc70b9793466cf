#include "Editor/Waveform.h"

namespace lapse::editor {
namespace {

constexpr double shortestLoopSeconds = 0.02;

// A shape that is mirrored about the time axis.
juce::Path outlineOf(const std::vector<float>& heights) {
    juce::Path path;
    const auto xAt = [&](std::size_t column) {
        return static_cast<float>(column) / static_cast<float>(heights.size() - 1);
    };
    path.startNewSubPath(0, 0);
    for (std::size_t column = 0; column < heights.size(); ++column)
        path.lineTo(xAt(column), -heights[column]);
    for (std::size_t column = heights.size(); column-- > 0;)
        path.lineTo(xAt(column), heights[column]);
    path.closeSubPath();
    return path;
}

} // namespace

juce::String clockText(double seconds) {
    const int tenths = juce::roundToInt(10 * seconds);
    return juce::String::formatted("%d:%02d.%d", tenths / 600, tenths / 10 % 60, tenths % 10);
}

Waveform::Waveform(plugin::Processor& processor) : processor_(processor) {
    setTitle("Waveform");
    setTooltip("Click to seek, drag to set the loop, double-click to loop the whole clip. "
               "Keys: left and right seek, [ and ] set the loop's ends.");
    setWantsKeyboardFocus(true);
    setMouseClickGrabsKeyboardFocus(false);
}

void Waveform::poll() {
    const plugin::ClipSlot::Status status = processor_.clipSlot().status();
    if (status.clip != clip_) {
        clip_ = status.clip;
        trace();
        repaint();
    }
    const players::Loop loop = processor_.clipSlot().loop();
    const bool loading = status.loadedShare.has_value();
    if (loop != loop_ || loading != loading_)
        repaint();
    loop_ = loop;
    loading_ = loading;

    const auto repaintPlayhead = [this] {
        repaint(juce::roundToInt(xAt(playheadSeconds_)) - 7, 0, 14, getHeight());
    };
    if (const double seconds = processor_.meters().playheadSeconds;
        clip_ != nullptr && seconds != playheadSeconds_) {
        repaintPlayhead();
        playheadSeconds_ = seconds;
        repaintPlayhead();
    }
}

void Waveform::trace() {
    if (clip_ == nullptr)
        return;
    constexpr int columns = 1000;
    std::vector<float> peaks(columns), levels(columns);
    for (int column = 0; column < columns; ++column) {
        const std::int64_t first = clip_->samples() * column / columns;
        const std::int64_t count =
            std::max<std::int64_t>(1, clip_->samples() * (column + 1) / columns - first);
        // A sample of a long column is enough for a picture, and keeps the editor from stalling.
        const std::int64_t stride = 1 + count / 4096;
        float power = 0, taken = 0;
        for (const std::vector<float>& channel : clip_->channels) {
            for (std::int64_t index = first; index < first + count; index += stride, ++taken) {
                const float size = std::min(1.0F, std::abs(channel[index]));
                peaks[column] = std::max({peaks[column], size, 0.008F});
                power += size * size;
            }
        }
        levels[column] = std::sqrt(power / taken);
    }
    peaks_ = outlineOf(peaks);
    body_ = outlineOf(levels);
}

void Waveform::paint(juce::Graphics& graphics) {
    const juce::Rectangle<float> area = getLocalBounds().toFloat();
    graphics.setColour(colours::well);
    graphics.fillRoundedRectangle(area, 6);
    if (hasKeyboardFocus(false))
        drawFocusRing(graphics, area);
    if (clip_ == nullptr) {
        drawText(graphics, loading_ ? "Loading" : "Drop a WAV, AIFF, FLAC, Ogg or MP3 file here", area,
                 font(16), colours::dimText, juce::Justification::centred);
        return;
    }
    const auto toArea = juce::AffineTransform::scale(area.getWidth(), area.getHeight() / 2 - 3)
                            .translated(0, area.getCentreY());
    graphics.setColour(colours::amber.withAlpha(0.5F));
    graphics.fillPath(peaks_, toArea);
    graphics.setColour(colours::amber);
    graphics.fillPath(body_, toArea);

    const juce::Range<double> loop = draggedSeconds_.value_or(loopSeconds());
    if (loop.getLength() < clip_->seconds()) {
        const float left = xAt(loop.getStart()), right = xAt(loop.getEnd());
        graphics.setColour(colours::well.withAlpha(0.72F));
        graphics.fillRect(area.withRight(left));
        graphics.fillRect(area.withLeft(right));
        graphics.setColour(colours::teal);
        graphics.fillRect(left, 0.0F, right - left, 3.0F);
        for (const float x : {left, right})
            graphics.fillRect(x - 0.75F, 0.0F, 1.5F, area.getHeight());
    }
    const float x = xAt(playheadSeconds_);
    juce::Path playhead;
    playhead.addTriangle(x - 5, 0, x + 5, 0, x, 7);
    playhead.addRectangle(x - 0.75F, 5.0F, 1.5F, area.getHeight());
    graphics.setColour(colours::text);
    graphics.fillPath(playhead);
}

juce::Range<double> Waveform::loopSeconds() const {
    const players::SampleRange range = clip_->rangeOf(loop_);
    return {static_cast<double>(range.start) / clip_->sampleRateHz,
            static_cast<double>(range.end) / clip_->sampleRateHz};
}

float Waveform::xAt(double seconds) const {
    return static_cast<float>(std::min(1.0, seconds / clip_->seconds()) * getWidth());
}

double Waveform::secondsAt(float x) const {
    return std::clamp(static_cast<double>(x) / getWidth(), 0.0, 1.0) * clip_->seconds();
}

std::optional<double> Waveform::oppositeEnd(float x) const {
    constexpr float grip = 6;
    const juce::Range<double> loop = loopSeconds();
    if (std::abs(x - xAt(loop.getStart())) < grip)
        return loop.getEnd();
    return std::abs(x - xAt(loop.getEnd())) < grip ? std::optional(loop.getStart()) : std::nullopt;
}

void Waveform::setLoop(juce::Range<double> seconds) {
    if (seconds.getLength() < shortestLoopSeconds)
        return;
    processor_.clipSlot().setLoop({true, seconds.getStart(), seconds.getEnd()});
    if (!seconds.contains(playheadSeconds_))
        processor_.clipSlot().seek(seconds.getStart());
    processor_.markEdited();
}

void Waveform::mouseMove(const juce::MouseEvent& event) {
    const bool onEnd = clip_ != nullptr && oppositeEnd(event.position.x);
    setMouseCursor(onEnd ? juce::MouseCursor::LeftRightResizeCursor : juce::MouseCursor::IBeamCursor);
}

void Waveform::mouseDrag(const juce::MouseEvent& event) {
    if (clip_ == nullptr || !event.mouseWasDraggedSinceMouseDown())
        return;
    const float fromX = event.mouseDownPosition.x;
    draggedSeconds_ = juce::Range<double>::between(oppositeEnd(fromX).value_or(secondsAt(fromX)),
                                                   secondsAt(event.position.x));
    repaint();
}

void Waveform::mouseUp(const juce::MouseEvent& event) {
    if (clip_ != nullptr && draggedSeconds_)
        setLoop(*draggedSeconds_);
    else if (clip_ != nullptr)
        processor_.clipSlot().seek(secondsAt(event.position.x));
    draggedSeconds_.reset();
    repaint();
}

void Waveform::mouseDoubleClick(const juce::MouseEvent& /*event*/) {
    processor_.clipSlot().setLoop({});
    processor_.markEdited();
}

bool Waveform::keyPressed(const juce::KeyPress& key) {
    if (clip_ == nullptr)
        return false;
    const double stepSeconds = clip_->seconds() / 40;
    if (key == juce::KeyPress::leftKey || key == juce::KeyPress::rightKey)
        processor_.clipSlot().seek(
            std::clamp(playheadSeconds_ + (key == juce::KeyPress::leftKey ? -1 : 1) * stepSeconds, 0.0,
                       clip_->seconds()));
    else if (key == juce::KeyPress::homeKey)
        processor_.clipSlot().seek(loopSeconds().getStart());
    else if (key.getTextCharacter() == '[')
        setLoop(loopSeconds().withStart(playheadSeconds_));
    else if (key.getTextCharacter() == ']')
        setLoop(loopSeconds().withEnd(playheadSeconds_));
    else
        return false;
    return true;
}

} // namespace lapse::editor
