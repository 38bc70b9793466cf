#pragma once

#include <cstddef>
#include <cstdint>

namespace lapse::plugin {

/// What one press of a key, a button or a footswitch does for someone whose hands are on an instrument.
enum class Action : std::uint8_t {
    loopStart,
    back,
    nextLoop,
    previousLoop,
    slower,
    faster,
    addMarker,
    saveLoop
};
inline constexpr std::size_t actionCount = static_cast<std::size_t>(Action::saveLoop) + 1;

} // namespace lapse::plugin
