#include "Plugin/Practice/Practice.h"

#include "Plugin/Processor.h"

namespace lapse::plugin {

players::Marks Practice::marks() const {
    const std::scoped_lock lock(mutex_);
    return marks_;
}

void Practice::setMarks(players::Marks marks) {
    const std::scoped_lock lock(mutex_);
    marks_ = std::move(marks);
}

double Practice::clipSeconds() const {
    const ClipSlot::Status status = processor_.clipSlot().status();
    return status.clip != nullptr ? status.clip->seconds() : 0;
}

double Practice::placeSeconds() const {
    return std::min(processor_.clipSlot().placeSeconds(processor_.meters()), clipSeconds());
}

std::pair<double, double> Practice::playedSeconds() const {
    const players::Loop loop = processor_.clipSlot().loop();
    const double endSeconds = std::min(loop.endSeconds, clipSeconds());
    return loop.on && endSeconds > loop.startSeconds ? std::pair(loop.startSeconds, endSeconds)
                                                     : std::pair(0.0, clipSeconds());
}

double Practice::heardSpeed() const {
    const players::Controls controls = processor_.values().controls();
    const players::Training& training = controls.clip.training;
    return training.on ? training.speedAt(processor_.meters().trainer.load().step)
                       : players::clipSpeed(controls, processor_.leadingTempo());
}

void Practice::keepUp() {
    if (processor_.values().controls().source != players::Source::clip)
        return;
    stopAtEnd();
    const players::Loop loop = processor_.clipSlot().loop();
    const double speed = specOf(Id::speed).snapped(heardSpeed());
    const std::scoped_lock lock(mutex_);
    if (const std::optional<std::size_t> playing = marks_.find(loop)) {
        players::Mark mark = marks_.all()[*playing];
        mark.speed = speed;
        marks_.put(mark);
    }
}

void Practice::stopAtEnd() {
    ClipSlot& slot = processor_.clipSlot();
    const double seconds = clipSeconds();
    const bool reversed = processor_.heardControls().reverse;
    const bool pastEnd = seconds > 0 && !slot.loop().on && placeSeconds() == (reversed ? 0 : seconds);
    if (!std::exchange(pastEnd_, pastEnd) && pastEnd)
        slot.setPlaying(false);
    // Play may have been pressed by a footswitch.
    if (!std::exchange(wasPlaying_, slot.playing()) && wasPlaying_ && pastEnd)
        slot.seek(reversed ? seconds : 0);
}

void Practice::togglePlay() {
    stopAtEnd();
    processor_.clipSlot().setPlaying(!processor_.clipSlot().playing());
    stopAtEnd();
}

void Practice::toggleTrainer() {
    Parameter& trainer = processor_.parameter(Id::trainer);
    if (trainer.value() != 0) {
        processor_.parameter(Id::speed).edit(heardSpeed());
        return trainer.edit(0);
    }
    trainer.edit(1);
    processor_.parameter(Id::followTempo).edit(0);
    processor_.clipSlot().setLooping(true);
    if (!processor_.meters().hostPlaying)
        processor_.clipSlot().setPlaying(true);
}

void Practice::perform(Action action) {
    if (clipSeconds() == 0 || processor_.values().controls().source != players::Source::clip)
        return;
    keepUp();
    constexpr double backSeconds = 5;
    switch (action) {
    case Action::loopStart:
        return processor_.clipSlot().seek(processor_.heardControls().reverse ? playedSeconds().second
                                                                             : playedSeconds().first);
    case Action::back:
        return goBack(backSeconds);
    case Action::nextLoop:
    case Action::previousLoop:
        return stepLoop(action == Action::nextLoop ? 1 : -1);
    case Action::slower:
    case Action::faster:
        return stepSpeed(action == Action::faster ? 1 : -1);
    case Action::addMarker:
        return add({marks().freeName("Marker"), placeSeconds(), placeSeconds()});
    case Action::saveLoop: {
        const players::Loop loop = processor_.clipSlot().loop();
        if (loop.endSeconds <= loop.startSeconds)
            return processor_.notice().tell("Drag across a phrase in the waveform first, to make the loop.");
        return add({marks().freeName("Loop"), loop.startSeconds, loop.endSeconds,
                    specOf(Id::speed).snapped(heardSpeed())});
    }
    }
}

void Practice::goBack(double bySeconds) {
    const auto [startSeconds, endSeconds] = playedSeconds();
    const double place = placeSeconds();
    // The playhead may still be on its way into the loop.
    processor_.clipSlot().seek(
        processor_.heardControls().reverse
            ? std::min(place + bySeconds, place <= endSeconds ? endSeconds : clipSeconds())
            : std::max(place - bySeconds, place >= startSeconds ? startSeconds : 0));
}

void Practice::stepLoop(int direction) {
    if (const auto next = marks().next(direction, processor_.clipSlot().loop(), placeSeconds()))
        recall(*next);
    else
        processor_.notice().tell("This song has no saved loops or markers yet.");
}

void Practice::stepSpeed(int direction) {
    if (const players::Training training = processor_.values().controls().clip.training; training.on) {
        skippedSteps_ += training.toSpeed >= training.fromSpeed ? direction : -direction;
        return;
    }
    // To the next multiple of 5 %.
    constexpr double step = 0.05, rounding = 1e-6;
    const double steps = heardSpeed() / step;
    setSpeed(step * (direction > 0 ? std::floor(steps + rounding) + 1 : std::ceil(steps - rounding) - 1));
}

void Practice::setSpeed(double speed) {
    if (specOf(Id::speed).snapped(heardSpeed()) != speed && !processor_.hostHasTempo())
        processor_.parameter(Id::followTempo).edit(0);
    processor_.parameter(Id::speed).edit(speed);
}

void Practice::add(players::Mark mark) {
    players::Marks all = marks();
    if (const auto there = all.find(mark.startSeconds, mark.endSeconds))
        return processor_.notice().tell("That is saved already, as " + all.all()[*there].name + ".");
    processor_.notice().tell("Saved as " + mark.name + ". Double-click it under Practice to name it.");
    all.put(std::move(mark));
    setMarks(all);
}

void Practice::recall(std::size_t index) {
    keepUp();
    const players::Marks all = marks();
    if (index >= all.all().size())
        return;
    const players::Mark& mark = all.all()[index];
    ClipSlot& slot = processor_.clipSlot();
    if (mark.isLoop()) {
        slot.setLoop({true, mark.startSeconds, mark.endSeconds});
        setSpeed(mark.speed);
    } else if (const auto [start, end] = playedSeconds();
               mark.startSeconds < start || mark.startSeconds >= end) {
        slot.setLooping(false);
    }
    slot.seek(processor_.heardControls().reverse ? mark.endSeconds : mark.startSeconds);
}

void Practice::rename(std::size_t index, const std::string& name) {
    const std::scoped_lock lock(mutex_);
    if (index >= marks_.all().size() || name.empty())
        return;
    players::Mark mark = marks_.all()[index];
    mark.name = name;
    marks_.put(mark);
}

void Practice::remove(std::size_t index) {
    const std::scoped_lock lock(mutex_);
    if (index < marks_.all().size())
        marks_.remove(index);
}

} // namespace lapse::plugin
