#pragma once

#include "Plugin/Midi/Message.h"
#include "Plugin/ParameterTable.h"
#include "Plugin/Practice/Action.h"

#include <atomic>

namespace lapse::plugin::midi {

/// What MIDI can be bound to: a parameter, by its place in the table, the Play or the Loop button, or an
/// action. Quality stands for its whole menu, with Instant.
using Target = std::size_t;
inline constexpr Target playTarget = parameterCount, loopTarget = playTarget + 1,
                        firstActionTarget = loopTarget + 1, targetCount = firstActionTarget + actionCount;

[[nodiscard]] constexpr Target targetOf(Id id) {
    return static_cast<Target>(id);
}

[[nodiscard]] constexpr Target targetOf(Action action) {
    return firstActionTarget + static_cast<Target>(action);
}

[[nodiscard]] const ParameterSpec& targetSpec(Target target);

/// Where a switch that is learnt now will take a target: to its present value, or if that is its default, to
/// the end of its range.
[[nodiscard]] double pressedValueFor(Target target, double present);

/// The controller or the note that moves one target.
struct alignas(8) Binding {
    enum class Mode : std::uint8_t {
        none,
        follow,   ///< through its range, as from a pedal or a knob
        toggle,   ///< each press goes to the pressed value, or back to the default
        momentary ///< at the pressed value while it is held
    };

    Mode mode = Mode::none;
    Message::Kind kind{};
    std::uint8_t channel = 0, number = 0;
    float pressedValue = 0;

    [[nodiscard]] bool hears(const Message& message) const;

    /// The value that a message of its own gives a target that is at `present`.
    [[nodiscard]] double valueAfter(const Message& message, const ParameterSpec& spec, double present) const;

    bool operator==(const Binding&) const = default;
};

/// What the app has learnt. The audio thread and the message thread share it without a lock.
class Bindings {
public:
    [[nodiscard]] Binding of(Target target) const { return bindings_[target]; }
    void forget(Target target) { bindings_[target] = Binding{}; }

    /// Binds the next controller or note to the target.
    void listen(Target target, Binding::Mode mode, double pressedValue);
    void stopListening() { request_ = Request{}; }
    [[nodiscard]] std::optional<Target> listeningFor() const;

    /// For the audio thread. Returns whether it bound the message.
    bool learn(const Message& message);

    /// A line for each binding, such as "bend cc 11 channel 1 follow 100.000".
    [[nodiscard]] std::string write() const;

    /// Takes any text, and returns how many of its lines had to be left out.
    int read(const std::string& text);

private:
    struct alignas(8) Request {
        Binding::Mode mode = Binding::Mode::none;
        std::uint16_t target = 0;
        float pressedValue = 0;
    };
    static_assert(std::atomic<Binding>::is_always_lock_free && std::atomic<Request>::is_always_lock_free);

    bool readLine(const std::string& line);

    std::array<std::atomic<Binding>, targetCount> bindings_{};
    std::atomic<Request> request_{Request{}};
};

} // namespace lapse::plugin::midi
