#pragma once

#include "Plugin/ParameterTable.h"

namespace lapse::plugin {

/// Hosts store a preset's place in this list, so a new one goes at the end.
inline constexpr std::array<std::string_view, 9> presetNames{
    "Neutral",       "Half Time",     "Double Time",  "Octave Down", "Natural Voice",
    "Practice 75 %", "Paper 20 Taps", "One-Tap Grit", "Glacier"};

/// A preset sets the sound. It leaves the quality, the bypass and the clip's tempo as they are, and
/// the source too unless it needs one.
[[nodiscard]] Values withPreset(const Values& current, std::size_t preset);

} // namespace lapse::plugin
