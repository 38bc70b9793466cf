#include "Editor/Edits.h"

namespace lapse::editor {

plugin::Settings Edits::settings() const {
    return {.values = processor_.values(),
            .loop = processor_.clipSlot().loop(),
            .targetBeatsPerMinute = processor_.targetTempo(),
            .preset = processor_.presetLabel(),
            .marks = processor_.practice().marks(),
            .setAside = processor_.sources().setAside()};
}

void Edits::set(Id id, double value, Pace pace) {
    beginDrag(id);
    drag(id, value);
    endDrag(id, pace);
}

void Edits::beginDrag(Id id) {
    beforeDrag_ = processor_.values();
    processor_.parameter(id).beginChangeGesture();
}

void Edits::drag(Id id, double value) {
    // A hand on Speed takes over from the trainer or a target tempo, under which the knob would do nothing.
    if (id == Id::speed && plugin::specOf(id).snapped(value) != valueOf(id)) {
        processor_.parameter(Id::trainer).edit(0);
        if (!processor_.hostHasTempo())
            processor_.parameter(Id::followTempo).edit(0);
    }
    processor_.parameter(id).change(value);
}

void Edits::endDrag(Id id, Pace pace) {
    processor_.parameter(id).endChangeGesture();
    // Automation may have moved other parameters in the meantime.
    const plugin::Settings after = settings();
    plugin::Settings before = after;
    before.values[id] = beforeDrag_[id];
    if (id == Id::speed)
        before.values = before.values.with(std::array{Id::followTempo, Id::trainer}, beforeDrag_);
    processor_.history().record({before, after}, pace);
}

void Edits::make(const std::function<void()>& change, Pace pace) {
    processor_.keepUp();
    const plugin::Settings before = settings();
    change();
    const plugin::Settings after = settings();
    processor_.history().record({before, after}, pace);
    if (after != before)
        processor_.markEdited();
}

void Edits::perform(plugin::Action action) {
    const bool nudges = action == plugin::Action::slower || action == plugin::Action::faster;
    make([&] { processor_.practice().perform(action); }, nudges ? Pace::nudge : Pace::once);
}

void Edits::toggleTrainer() {
    make([this] { processor_.practice().toggleTrainer(); });
}

void Edits::setLoop(const players::Loop& loop, Pace pace) {
    make([&] { processor_.clipSlot().setLoop(loop); }, pace);
}

void Edits::loopOver(juce::Range<double> seconds, Pace pace) {
    constexpr double shortestLoopSeconds = 0.02;
    if (seconds.getLength() < shortestLoopSeconds - 1e-9) {
        warn("A loop must end at least 20 ms after it starts.");
        return;
    }
    withdrawWarning();
    setLoop({true, seconds.getStart(), seconds.getEnd()}, pace);
    if (!seconds.contains(processor_.practice().placeSeconds()))
        processor_.clipSlot().seek(seconds.getStart());
}

void Edits::fitClipTo(double beatsPerMinute, Pace pace) {
    make(
        [&] {
            const bool byTarget = !processor_.hostHasTempo();
            if (byTarget)
                processor_.setTargetTempo(beatsPerMinute);
            processor_.parameter(Id::followTempo).edit(byTarget ? 1 : 0);
            processor_.parameter(Id::trainer).edit(0);
            processor_.parameter(Id::speed).edit(beatsPerMinute / valueOf(Id::clipTempo));
        },
        pace);
}

void Edits::warn(const juce::String& text) {
    warning_ = text.toStdString();
    processor_.notice().warn(warning_);
}

void Edits::withdrawWarning() {
    if (processor_.notice().latest().text == std::exchange(warning_, {}))
        processor_.notice().clear();
}

void Edits::undo() {
    if (const std::optional<plugin::History::Step> step = processor_.history().undo())
        move(step->after, step->before);
}

void Edits::redo() {
    if (const std::optional<plugin::History::Step> step = processor_.history().redo())
        move(step->before, step->after);
}

// Touches only what differs between the two.
void Edits::move(const plugin::Settings& from, const plugin::Settings& to) {
    for (const plugin::ParameterSpec& spec : plugin::parameterSpecs())
        if (from.values[spec.id] != to.values[spec.id])
            processor_.parameter(spec.id).edit(to.values[spec.id]);
    if (from.loop != to.loop)
        processor_.clipSlot().setLoop(to.loop);
    if (from.targetBeatsPerMinute != to.targetBeatsPerMinute)
        processor_.setTargetTempo(to.targetBeatsPerMinute);
    if (from.preset != to.preset)
        processor_.setPresetLabel(to.preset);
    if (from.setAside != to.setAside)
        processor_.sources().restore(to.setAside);
    players::Marks marks = processor_.practice().marks();
    marks.follow(from.marks, to.marks);
    processor_.practice().setMarks(marks);
    processor_.markEdited();
}

} // namespace lapse::editor
