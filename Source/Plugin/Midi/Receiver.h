#pragma once

#include "Plugin/Midi/Bindings.h"
#include "Plugin/Midi/Keyboard.h"

namespace lapse::plugin {
class Processor;
}

namespace lapse::plugin::midi {

/// Programs from here up, counted from 0, are the musician's own presets.
inline constexpr int firstOwnProgram = 64;

/// Does what each message asks, on the audio thread. A host is not told of the parameters that it moves: it
/// would record them as automation, or send them back late.
class Receiver {
public:
    explicit Receiver(Processor& processor) : processor_(processor) {}

    void hear(const Message& message);

    /// Lets go of the keys and the wheel, whose own messages may never come after a break in the audio.
    void reset();

    [[nodiscard]] const players::Keys& keys() const { return keyboard_.keys(); }

    // The rest is for any thread.

    [[nodiscard]] Bindings& bindings() { return bindings_; }
    [[nodiscard]] double valueOf(Target target) const;

    [[nodiscard]] bool hearsWheel() const { return hearsWheel_; }
    void setHearsWheel(bool hears) { hearsWheel_ = hears; }

    /// For the app. A host chooses programs by its own means.
    void setTakesPrograms(bool takes) { takesPrograms_ = takes; }

    /// The place of an own preset that was asked for, once. It is a file, which the audio thread cannot read.
    [[nodiscard]] std::optional<int> takeOwnPreset();

    /// The next action that a footswitch has asked for, once. Those are for the message thread.
    [[nodiscard]] std::optional<Action> takeAction();

private:
    bool moveBoundTargets(const Message& message);
    void move(Target target, double value);
    void chooseProgram(int program);
    void turnWheel(int value);
    void centreWheel();

    Processor& processor_;
    Keyboard keyboard_;
    Bindings bindings_;
    std::optional<double> wheelPercent_; ///< where the wheel last put Bend
    std::atomic<bool> hearsWheel_ = true, takesPrograms_ = false;
    std::atomic<int> ownPreset_ = -1;
    std::array<std::atomic<int>, actionCount> presses_{};
};

} // namespace lapse::plugin::midi
