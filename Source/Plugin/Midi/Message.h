#pragma once

#include <cstdint>
#include <optional>
#include <span>

namespace lapse::plugin::midi {

/// A message that Lapse has a use for.
struct Message {
    enum class Kind : std::uint8_t { note, controller, program, wheel };

    Kind kind{};
    int channel = 0; ///< from 0
    int number = 0;  ///< of the note, the controller or the program
    int value = 0;   ///< a note's is 0 as it is let go; the wheel's is from -8192 to 8191
};

/// Controllers from here up are commands, such as All Notes Off.
inline constexpr int firstModeController = 120;

/// Empty for any other message, and for bytes that are not exactly one message.
[[nodiscard]] std::optional<Message> readMessage(std::span<const std::uint8_t> bytes);

} // namespace lapse::plugin::midi
