#pragma once

#include "Conversion/Method.h"

#include <lapse/MdctSource.h>

#include <array>
#include <optional>

namespace lapse::reproduction {

// Table II: how far a vocoder's output with converted spectra is from its output with exact ones.
// `speed` is the paper's r: below 1 it slows down.
inline constexpr std::array tableTwoSpeeds{0.8, 0.6};
inline constexpr std::array tableTwoTaps{1, 5, 10, 15, 20, 32}; ///< the paper's, and the product's default

/// The vocoder of section V-E: frames on the MDCT grid, magnitudes interpolated between them, and phases
/// that add up each bin's advance. `window` is for analysis and synthesis.
[[nodiscard]] std::vector<float> classicVocoder(const transform::FrameRing& frames,
                                                conversion::Method& method, std::span<const float> window,
                                                double speed);

/// The product's renderer with its defaults, on mono audio. Without `taps` it takes exact spectra.
[[nodiscard]] std::vector<float> productVocoder(std::span<const float> audio, double sampleRateHz,
                                                std::optional<int> taps, double speed);
[[nodiscard]] std::vector<float> productVocoder(MdctSource& frames, double sampleRateHz,
                                                std::optional<int> taps, double speed);

[[nodiscard]] double waveformSnrDb(std::span<const float> actual, std::span<const float> exact);

} // namespace lapse::reproduction
