#pragma once

#include "Plugin/ParameterTable.h"

namespace lapse::plugin {

/// Sessions store a preset's place in this list, so a new one goes at the end.
inline constexpr std::array<std::string_view, 19> presetNames{
    "Neutral",          "Half Time",      "Double Time",     "Octave Down",
    "Natural Voice",    "Practice 75 %",  "Paper 20 Taps",   "One-Tap Grit",
    "Glacier",          "Half Step Down", "Whole Step Down", "Add Octave Below",
    "Add Octave Above", "Octave Organ",   "Twelve-String",   "Dive",
    "Foot Octave",      "Doubler",        "Fifths"};

/// Hosts see only the first presets. A VST3's programs are a choice, which must never gain an entry.
inline constexpr std::size_t hostPresetCount = 9;

/// From here on they use the bend or the voices, at Instant.
inline constexpr std::size_t firstPedalPreset = 13;

/// A preset sets the sound. It leaves `notInOwnPreset` and the quality as they are, unless it needs a source
/// or a quality.
[[nodiscard]] Values withPreset(const Values& current, std::size_t preset);

/// A musician's own preset holds everything else.
inline constexpr std::array notInOwnPreset{Id::source,      Id::bypass,        Id::clipTempo,   Id::limiter,
                                           Id::inputLevel,  Id::trainer,       Id::trainerFrom, Id::trainerTo,
                                           Id::trainerStep, Id::trainerPasses, Id::gap,         Id::countIn};
[[nodiscard]] Values withOwnPreset(const Values& current, const Values& preset);

} // namespace lapse::plugin
