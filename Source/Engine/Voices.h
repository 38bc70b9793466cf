#pragma once

#include "Engine/Playback/ReadHead.h"

#include <lapse/Settings.h>

namespace lapse::engine {

inline constexpr int mostVoices = 1 + extraVoices;

[[nodiscard]] inline bool sounds(const Voice& voice) {
    return voice.levelDb > limits::offLevelDb;
}

[[nodiscard]] bool isPanned(const Voices& voices);

/// The cue with the gains, pans and further pitches of these voices.
[[nodiscard]] Cue withVoices(Cue cue, const Voices& voices);

/// Clamps each number, and ignores a NaN. Returns whether all were taken as they are.
bool assignWithin(Voices& voices, const Voices& wanted);

/// Throws std::invalid_argument, naming the first setting that is outside `limits`.
void requireWithinLimits(const Voices& voices);

} // namespace lapse::engine
