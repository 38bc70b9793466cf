#pragma once

#include "Formats/Audio/AudioInfo.h"

#include <span>

namespace lapse::formats {

/// Rounds samples to integers, clamping and never wrapping. At 8 and 16 bits it adds triangular dither,
/// the same in every run, except where a channel needs no rounding: digital silence stays silent, and
/// audio that came through unchanged keeps its bits.
class Quantiser {
public:
    Quantiser(SampleFormat format, int channels);

    /// Full scale is 2^(bits - 1). The result lasts until the next call.
    std::span<const std::int32_t> quantise(std::span<const float> interleaved);

    /// The same, moved up to a full scale of 2^31.
    std::span<const std::int32_t> quantiseToTopBits(std::span<const float> interleaved);

private:
    void ditherTile(const float* samples, std::int32_t* integers);

    int bits_;
    std::vector<std::uint32_t> noise_; ///< a generator for each column of a tile
    std::vector<std::int32_t> integers_;
};

/// The largest magnitude among the samples.
[[nodiscard]] float peakOf(std::span<const float> samples);

} // namespace lapse::formats
