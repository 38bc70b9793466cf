#pragma once

#include "Engine/Players/Clip.h"

#include <juce_core/juce_core.h>

#include <functional>
#include <optional>

namespace lapse::plugin {

inline constexpr double longestClipMinutes = 30;
inline constexpr const char* clipFilePatterns = "*.wav;*.aif;*.aiff;*.flac;*.ogg;*.opus;*.mp3";

/// Hears the share of a job that is done, and returns false to give the job up.
using Progress = std::function<bool(double)>;

struct DecodedClip {
    players::Clip clip;
    bool cutShort = false; ///< the file ends, or is damaged, before the length that it claims
};

/// Decodes a file, whatever its extension. Channels past the second are mixed into both sides.
/// Empty if given up. Throws std::runtime_error with the cause.
[[nodiscard]] std::optional<DecodedClip> readClip(const juce::File& file, const Progress& progress);

/// Empty if given up. Throws std::runtime_error with the cause.
[[nodiscard]] std::optional<players::Clip> resampleClip(const players::Clip& clip, double sampleRateHz,
                                                        const Progress& progress);

[[nodiscard]] players::Clip demoClip(double sampleRateHz);

} // namespace lapse::plugin
