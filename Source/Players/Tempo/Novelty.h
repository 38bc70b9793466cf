#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace lapse::players {

/// How much new sound begins at each step of about 5 ms.
struct Novelty {
    double stepsPerSecond = 0;
    std::vector<double> values; ///< about zero on average
};

/// Measures `samples` samples from `firstSample` on, with the channels' powers summed.
[[nodiscard]] Novelty noveltyOf(std::span<const std::vector<float>> channels, double sampleRateHz,
                                std::int64_t firstSample, std::int64_t samples);

} // namespace lapse::players
