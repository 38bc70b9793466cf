#pragma once

#include "Conversion/Method.h"

namespace lapse::reproduction {

/// The vocoder of section V-E: frames on the MDCT grid, magnitudes interpolated between them, and phases
/// that add up each bin's advance. `window` is for analysis and synthesis, and `speed` is the paper's r.
[[nodiscard]] std::vector<float> classicVocoder(const transform::FrameRing& frames,
                                                conversion::Method& method, std::span<const float> window,
                                                double speed);

} // namespace lapse::reproduction
