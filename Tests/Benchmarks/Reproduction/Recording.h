#pragma once

#include "Conversion/Method.h"

#include <lapse/Windows.h>

namespace lapse::reproduction {

// Everything here works on channel 0 of a ring that still holds all its frames, wherever they came from.

/// The MDCT frames of a mono signal, followed by enough silent ones to read it all back.
[[nodiscard]] transform::FrameRing record(std::span<const float> audio, int frameSize, MdctWindow window);

/// The audio that the frames hold.
[[nodiscard]] std::vector<float> playBack(const transform::FrameRing& frames);

/// How many DFT frames, from block 0 on, have all their MDCT frames at any offset.
[[nodiscard]] std::int64_t dftFrameCount(const transform::FrameRing& frames);

/// A method's SNR against the plain one, over all frames at one offset.
[[nodiscard]] double conversionSnrDb(const transform::FrameRing& frames, conversion::Method& method,
                                     std::span<const float> dftWindow, int offsetSamples);

} // namespace lapse::reproduction
