#pragma once

#include <optional>
#include <span>
#include <vector>

namespace lapse::players {

inline constexpr double tempoHeardSeconds = 120;

/// Estimates a steady tempo in beats per minute, from 60 to 200. Audio that is cut to whole bars gets the
/// tempo that fits its length exactly. Empty if nothing repeats, as in a held note or noise.
/// It allocates, and reads at most the middle two minutes. `wholeSeconds` is for an excerpt.
[[nodiscard]] std::optional<double> estimateTempo(std::span<const std::vector<float>> channels,
                                                  double sampleRateHz,
                                                  std::optional<double> wholeSeconds = std::nullopt);

/// The tempo from 85 to 170 at which audio of this length is 1, 2, 4 or 8 bars of 4/4, if there is one.
[[nodiscard]] std::optional<double> tempoOfLength(double seconds);

} // namespace lapse::players
