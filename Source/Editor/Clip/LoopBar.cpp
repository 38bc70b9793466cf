#include "Editor/Clip/LoopBar.h"

#include "Editor/Clip/TimeText.h"

namespace lapse::editor {

LoopBar::End::End(const juce::String& name)
    : earlier(toJuce("\xE2\x80\xB9")),
      time(name,
           name + ". Click to type a time such as 1:02.35. The wheel and the arrow keys move it by 10 ms."),
      later(toJuce("\xE2\x80\xBA")) {
    describe(earlier, name + " earlier", "10 ms earlier.");
    describe(later, name + " later", "10 ms later.");
    for (juce::Button* button : {&earlier, &later})
        button->setRepeatSpeed(400, 80);
}

LoopBar::LoopBar(Edits& edits, const ClipPicture& picture) : edits_(edits), picture_(picture) {
    setMouseClickGrabsKeyboardFocus(false);
    describe(loop_, "Loop", "Repeats the clip, or the part of it that is marked.");
    offerToMidi(loop_, plugin::midi::loopTarget);
    loop_.setToggleable(true);
    loop_.setColour(juce::TextButton::buttonOnColourId, colours::teal);
    loop_.onClick = [this] {
        players::Loop loop = edits_.processor().clipSlot().loop();
        loop.on = !loop.on;
        edits_.setLoop(loop);
    };
    addAndMakeVisible(loop_);
    for (End* end : {&start_, &end_}) {
        end->time.onTyped = [this, end](const juce::String& text) { type(*end, text); };
        end->time.onStep = [this, end](int direction) { nudge(*end, direction); };
        end->earlier.onClick = [this, end] { nudge(*end, -1); };
        end->later.onClick = [this, end] { nudge(*end, 1); };
        for (Component* child : std::initializer_list<Component*>{&end->earlier, &end->time, &end->later})
            addAndMakeVisible(child);
    }
}

juce::Range<double> LoopBar::ends() const {
    return picture_.endsOf(edits_.processor().clipSlot().loop());
}

void LoopBar::type(const End& end, const juce::String& text) {
    const std::optional<double> seconds = secondsIn(text);
    const juce::Range<double> whole = picture_.whole(), loop = ends();
    if (!seconds) {
        edits_.warn(text.quoted() + " is not a time. Type one such as 1:02.35, or 62.35.");
    } else if (&end == &end_) {
        edits_.loopOver({loop.getStart(), whole.clipValue(*seconds)});
    } else if (*seconds >= whole.getEnd()) {
        edits_.warn("The clip ends at " + clockText(whole.getEnd(), 3) + ".");
    } else {
        // A start past the end takes the loop along, so that the two can be typed in their natural order.
        edits_.loopOver(*seconds < loop.getEnd() ? loop.withStart(*seconds)
                                                 : whole.getIntersectionWith(loop.movedToStartAt(*seconds)));
    }
}

void LoopBar::nudge(const End& end, int direction) {
    constexpr double nudgeSeconds = 0.01;
    const juce::Range<double> loop = ends();
    const auto moved = [&](double seconds) {
        return picture_.whole().clipValue(seconds + direction * nudgeSeconds);
    };
    edits_.loopOver(&end == &start_ ? loop.withStart(moved(loop.getStart()))
                                    : loop.withEnd(moved(loop.getEnd())),
                    Edits::Pace::nudge);
}

void LoopBar::poll() {
    const bool on = edits_.processor().clipSlot().loop().on, loaded = picture_.clip() != nullptr;
    setEnabled(loaded);
    loop_.setToggleState(on, juce::dontSendNotification);
    start_.time.show(loaded ? clockText(ends().getStart(), 3) : "");
    end_.time.show(loaded ? clockText(ends().getEnd(), 3) : "");
    for (End* end : {&start_, &end_})
        end->time.setAlpha(on ? 1 : 0.45F);
}

void LoopBar::paint(juce::Graphics& graphics) {
    drawCaption(graphics, end_.earlier, "to");
}

void LoopBar::resized() {
    juce::Rectangle<int> row = getLocalBounds();
    place(loop_, row, 0, 64);
    for (End* end : {&start_, &end_}) {
        place(end->earlier, row, end == &start_ ? 10 : 30, 24);
        place(end->time, row, 2, 88);
        place(end->later, row, 2, 24);
    }
}

} // namespace lapse::editor
