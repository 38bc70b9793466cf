#include "Plugin/Midi/Message.h"

#include <algorithm>

namespace lapse::plugin::midi {

std::optional<Message> readMessage(std::span<const std::uint8_t> bytes) {
    constexpr int noteOff = 0x80, noteOn = 0x90, controller = 0xB0, program = 0xC0, wheel = 0xE0;
    if (bytes.empty())
        return std::nullopt;
    const int status = bytes[0] & 0xF0, channel = bytes[0] & 0x0F;
    if (bytes.size() != (status == program ? 2 : 3) ||
        std::ranges::any_of(bytes.subspan(1), [](int byte) { return byte > 127; }))
        return std::nullopt;
    switch (status) {
    case noteOff:
        return Message{Message::Kind::note, channel, bytes[1], 0};
    case noteOn:
        return Message{Message::Kind::note, channel, bytes[1], bytes[2]};
    case controller:
        return Message{Message::Kind::controller, channel, bytes[1], bytes[2]};
    case program:
        return Message{Message::Kind::program, channel, bytes[1], 0};
    case wheel:
        return Message{Message::Kind::wheel, channel, 0, bytes[1] + 128 * bytes[2] - 8192};
    default:
        return std::nullopt;
    }
}

} // namespace lapse::plugin::midi
