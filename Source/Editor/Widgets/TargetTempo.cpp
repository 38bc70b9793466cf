#include "Editor/Widgets/TargetTempo.h"

namespace lapse::editor {

TargetTempo::TargetTempo(Edits& edits)
    : edits_(edits),
      field_("Target tempo",
             "The host's tempo. Where there is none, as in the app, type the one that you want.") {
    field_.onTyped = [this](const juce::String& text) {
        if (text.trim().isEmpty() || text.trim().equalsIgnoreCase("none"))
            edits_.make([this] { edits_.processor().setTargetTempo(0); });
        else if (const std::optional<double> tempo = typedValue(edits_, Id::clipTempo, text))
            set(*tempo, Edits::Pace::once);
    };
    field_.onStep = [this](int direction) {
        const double tempo = shownTempo() > 0 ? std::round(shownTempo()) + direction : 120;
        set(plugin::specOf(Id::clipTempo).snapped(tempo), Edits::Pace::nudge);
    };
    addAndMakeVisible(field_);
}

bool TargetTempo::forClip() const {
    return edits_.processor().values().controls().source == players::Source::clip;
}

double TargetTempo::shownTempo() const {
    const plugin::Processor& processor = edits_.processor();
    const bool leads = !forClip() || processor.hostHasTempo() ||
                       (edits_.valueOf(Id::followTempo) != 0 && processor.targetTempo() > 0);
    return leads ? processor.leadingTempo() : edits_.valueOf(Id::clipTempo) * edits_.valueOf(Id::speed);
}

void TargetTempo::set(double beatsPerMinute, Edits::Pace pace) {
    if (forClip())
        edits_.fitClipTo(beatsPerMinute, pace);
    else
        edits_.make([&] { edits_.processor().setTargetTempo(beatsPerMinute); }, pace);
}

void TargetTempo::poll() {
    const bool fromHost = edits_.processor().hostHasTempo();
    field_.setEnabled(!fromHost);
    field_.setAlpha(fromHost ? 0.6F : 1);
    field_.show(shownTempo() > 0 ? juce::String(shownTempo(), 2) + " BPM" : "none");
}

} // namespace lapse::editor
