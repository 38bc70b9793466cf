#include "Editor/Clip/TempoBar.h"

#include "Editor/Clip/TimeText.h"

namespace lapse::editor {
namespace {

constexpr double beatsInBar = 4;

} // namespace

TempoBar::TempoBar(Edits& edits, const ClipPicture& picture)
    : edits_(edits), picture_(picture), tempo_(edits, Id::clipTempo, Dial::Shape::field,
                                               "The clip's own tempo. It is found as the clip opens."),
      half_(toJuce("\xC2\xBD\xC3\x97")), double_(toJuce("2\xC3\x97")),
      bars_("Bars", "The loop's length in bars of 4/4. Type the true count, or \"12 beats\", to correct the "
                    "clip's tempo."),
      follow_(edits, Id::followTempo, "Fit to",
              "Plays the clip at the tempo on the right, whatever Speed says."),
      target_(edits) {
    setMouseClickGrabsKeyboardFocus(false);
    describe(half_, "Half tempo", "Halves the clip's tempo, if it was found too fast.");
    describe(double_, "Double tempo", "Doubles the clip's tempo, if it was found too slow.");
    half_.onClick = [this] { setTempo(edits_.valueOf(Id::clipTempo) / 2, Edits::Pace::once); };
    double_.onClick = [this] { setTempo(edits_.valueOf(Id::clipTempo) * 2, Edits::Pace::once); };
    bars_.onTyped = [this](const juce::String& text) { typeBars(text); };
    bars_.onStep = [this](int direction) {
        const double next = direction > 0 ? std::floor(bars() + 1.01) : std::ceil(bars() - 1.01);
        setBars(std::max(1.0, next), Edits::Pace::nudge);
    };
    follow_.onClick = [this] { toggleFollow(); };
    for (Component* child :
         std::initializer_list<Component*>{&tempo_, &half_, &double_, &bars_, &follow_, &target_})
        addAndMakeVisible(child);
}

double TempoBar::loopSeconds() const {
    const players::Loop loop = edits_.processor().clipSlot().loop();
    return (loop.on ? picture_.endsOf(loop) : picture_.whole()).getLength();
}

double TempoBar::bars() const {
    return loopSeconds() * edits_.valueOf(Id::clipTempo) / 60 / beatsInBar;
}

void TempoBar::typeBars(const juce::String& text) {
    const juce::String lower = text.toLowerCase().trim();
    const juce::String unit = lower.trimCharactersAtStart("0123456789., ");
    const std::optional<double> count = typedNumber(lower.dropLastCharacters(unit.length()));
    const bool inBeats = unit == "beat" || unit == "beats";
    if (count && *count > 0 && (inBeats || unit.isEmpty() || unit == "bar" || unit == "bars"))
        setBars(inBeats ? *count / beatsInBar : *count, Edits::Pace::once);
    else
        edits_.warn(text.quoted() + " is not a length. Type one such as 4 bars, or 12 beats.");
}

void TempoBar::setBars(double bars, Edits::Pace pace) {
    setTempo(bars * beatsInBar * 60 / loopSeconds(), pace);
}

void TempoBar::setTempo(double beatsPerMinute, Edits::Pace pace) {
    const plugin::ParameterSpec& spec = plugin::specOf(Id::clipTempo);
    edits_.withdrawWarning();
    if (beatsPerMinute >= spec.least && beatsPerMinute <= spec.most)
        edits_.set(spec.id, beatsPerMinute, pace);
    else
        edits_.warn("That would be " + juce::String(beatsPerMinute, 1) + " BPM. A clip's tempo goes from " +
                    valueText(spec.id, spec.least) + " to " + valueText(spec.id, spec.most) + ".");
}

void TempoBar::toggleFollow() {
    const plugin::Processor& processor = edits_.processor();
    const bool follows = edits_.valueOf(Id::followTempo) != 0;
    if (follows || processor.leadingTempo() > 0)
        edits_.set(Id::followTempo, follows ? 0 : 1);
    else
        edits_.fitClipTo(
            plugin::specOf(Id::clipTempo).snapped(edits_.valueOf(Id::clipTempo) * edits_.valueOf(Id::speed)));
}

void TempoBar::poll() {
    follow_.setButtonText(edits_.processor().hostHasTempo() ? "Follow host" : "Fit to");
    const juce::String count = juce::String(bars(), 2).trimCharactersAtEnd("0").trimCharactersAtEnd(".");
    bars_.setEnabled(picture_.clip() != nullptr);
    bars_.show(picture_.clip() == nullptr ? "" : count + (count == "1" ? " bar" : " bars"));
}

void TempoBar::paint(juce::Graphics& graphics) {
    drawCaption(graphics, tempo_, "Tempo");
}

void TempoBar::resized() {
    juce::Rectangle<int> row = getLocalBounds();
    place(tempo_, row, 56, 100);
    place(half_, row, 2, 36);
    place(double_, row, 2, 36);
    place(bars_, row, 6, 88);
    place(follow_, row, 18, 98);
    place(target_, row, 2, 104);
}

} // namespace lapse::editor
