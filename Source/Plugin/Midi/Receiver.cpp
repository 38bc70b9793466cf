#include "Plugin/Midi/Receiver.h"

#include "Plugin/Presets.h"
#include "Plugin/Processor.h"

namespace lapse::plugin::midi {

void Receiver::hear(const Message& message) {
    if (bindings_.learn(message))
        return;
    // A key may have been pressed before it was bound, and must not be left held.
    if (moveBoundTargets(message) && message.value > 0)
        return;
    constexpr int resetControllers = 121, localControl = 122;
    switch (message.kind) {
    case Message::Kind::note:
        keyboard_.play(message.number, message.value);
        break;
    case Message::Kind::wheel:
        turnWheel(message.value);
        break;
    case Message::Kind::program:
        if (takesPrograms_)
            chooseProgram(message.number);
        break;
    case Message::Kind::controller:
        if (message.number == resetControllers)
            centreWheel();
        else if (message.number >= firstModeController && message.number != localControl)
            keyboard_.releaseAll();
        break;
    }
}

void Receiver::reset() {
    keyboard_.releaseAll();
    centreWheel();
}

void Receiver::turnWheel(int value) {
    if (!hearsWheel_) {
        centreWheel();
        return;
    }
    Parameter& bend = processor_.parameter(Id::bend);
    bend.changeQuietly(100.0 * value / (value > 0 ? 8191 : 8192));
    wheelPercent_ = bend.value();
}

// A Bend that something else has set since is not the wheel's to take back.
void Receiver::centreWheel() {
    Parameter& bend = processor_.parameter(Id::bend);
    if (std::exchange(wheelPercent_, std::nullopt) == bend.value())
        bend.changeQuietly(0);
}

double Receiver::valueOf(Target target) const {
    if (target >= firstActionTarget)
        return 0;
    if (target == playTarget)
        return processor_.clipSlot().playing() ? 1 : 0;
    if (target == loopTarget)
        return processor_.clipSlot().looping() ? 1 : 0;
    if (target == targetOf(Id::quality))
        return processor_.values().qualityPlace();
    return processor_.parameter(static_cast<Id>(target)).value();
}

void Receiver::move(Target target, double value) {
    if (target == playTarget) {
        processor_.clipSlot().setPlaying(value > 0);
    } else if (target == loopTarget) {
        processor_.clipSlot().setLooping(value > 0);
    } else if (target == targetOf(Id::quality)) {
        Values values = processor_.values();
        values.setQualityPlace(static_cast<int>(value));
        for (const Id id : {Id::quality, Id::instant})
            processor_.parameter(id).changeQuietly(values[id]);
    } else {
        if (target == targetOf(Id::source) && value != valueOf(target))
            processor_.sources().expectSwitch();
        processor_.parameter(static_cast<Id>(target)).changeQuietly(value);
    }
}

bool Receiver::moveBoundTargets(const Message& message) {
    bool isBound = false;
    for (Target target = 0; target < targetCount; ++target) {
        const Binding binding = bindings_.of(target);
        if (!binding.hears(message))
            continue;
        isBound = true;
        const double value = binding.valueAfter(message, targetSpec(target), valueOf(target));
        if (target < firstActionTarget)
            move(target, value);
        // A latching switch sends on and off in turn, and each is a press.
        else if (value > 0 || binding.mode == Binding::Mode::follow)
            ++presses_[target - firstActionTarget];
    }
    return isBound;
}

void Receiver::chooseProgram(int program) {
    if (program >= firstOwnProgram) {
        ownPreset_ = program - firstOwnProgram;
    } else if (program < std::ssize(presetNames)) {
        ownPreset_ = -1;
        processor_.applyPresetQuietly(program);
    }
}

std::optional<Action> Receiver::takeAction() {
    const auto pressed =
        std::ranges::find_if(presses_, [](const std::atomic<int>& count) { return count > 0; });
    if (pressed == presses_.end())
        return std::nullopt;
    --*pressed;
    return static_cast<Action>(pressed - presses_.begin());
}

std::optional<int> Receiver::takeOwnPreset() {
    const int place = ownPreset_.exchange(-1);
    return place >= 0 ? std::optional(place) : std::nullopt;
}

} // namespace lapse::plugin::midi
