#pragma once

#include "Plugin/ParameterTable.h"

namespace lapse::plugin {

/// Sessions store a preset's place in this list, so a new one goes at the end.
inline constexpr std::array<std::string_view, 13> presetNames{
    "Neutral",         "Half Time",        "Double Time",     "Octave Down", "Natural Voice",
    "Practice 75 %",   "Paper 20 Taps",    "One-Tap Grit",    "Glacier",     "Half Step Down",
    "Whole Step Down", "Add Octave Below", "Add Octave Above"};

/// Hosts see only the first presets. A VST3's programs are a choice, which must never gain an entry.
inline constexpr std::size_t hostPresetCount = 9;

/// A preset sets the sound. It leaves the bypass and the clip's tempo as they are, and the source and the
/// quality too unless it needs one.
[[nodiscard]] Values withPreset(const Values& current, std::size_t preset);

/// A musician's own preset holds everything else.
inline constexpr std::array notInOwnPreset{Id::source, Id::bypass, Id::clipTempo};
[[nodiscard]] Values withOwnPreset(const Values& current, Values preset);

} // namespace lapse::plugin
