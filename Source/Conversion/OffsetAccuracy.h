#pragma once

#include <span>

namespace lapse::conversion {

/// The SNR to expect on white noise, for the DFT frame that starts `offsetSamples` into an MDCT block.
/// At offset 0 it is AccuracyModel's. Throws std::invalid_argument as that does.
[[nodiscard]] double predictSnrDb(std::span<const float> mdctWindow, std::span<const float> dftWindow,
                                  int offsetSamples, int totalTaps);

} // namespace lapse::conversion
