#include "Players/Tempo/Novelty.h"

#include "Transform/Fft.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

namespace lapse::players {
namespace {

// Bands of half an octave from 60 Hz, so that a bass drum counts as much as a cymbal.
constexpr int noveltyBands = 16;
constexpr double lowestBandHz = 60;
using BandPowers = std::array<float, noveltyBands>;

std::vector<BandPowers> bandPowersOf(std::span<const std::vector<float>> channels, double sampleRateHz,
                                     std::int64_t firstSample, std::int64_t steps, int hopSamples) {
    const auto size = static_cast<int>(std::bit_ceil(4U * hopSamples));
    std::vector<float> window(size);
    for (int index = 0; index < size; ++index)
        window[index] = static_cast<float>(std::pow(std::sin(std::numbers::pi * index / size), 2));
    std::vector<int> bandOfBin(size / 2);
    for (int bin = 1; bin < size / 2; ++bin)
        bandOfBin[bin] = std::clamp(static_cast<int>(2 * std::log2(bin * sampleRateHz / size / lowestBandHz)),
                                    0, noveltyBands - 1);

    transform::RealFft fft(size);
    std::vector<BandPowers> powers(steps);
    for (std::int64_t step = 0; step < steps; ++step) {
        const std::int64_t start = firstSample + step * hopSamples - size;
        for (const std::vector<float>& channel : channels) {
            for (int index = 0; index < size; ++index)
                fft.input()[index] = start + index < 0 ? 0 : window[index] * channel[start + index];
            fft.run();
            for (int bin = 1; bin < size / 2; ++bin)
                powers[step][bandOfBin[bin]] += std::norm(fft.output()[bin]);
        }
    }
    return powers;
}

// Each value's mean with those up to `reach` steps away.
std::vector<double> movingMean(const std::vector<double>& values, std::int64_t reach) {
    std::vector<double> sums(values.size() + 1), means(values.size());
    std::partial_sum(values.begin(), values.end(), sums.begin() + 1);
    for (std::int64_t step = 0; step < std::ssize(values); ++step) {
        const std::int64_t first = std::max<std::int64_t>(0, step - reach);
        const std::int64_t end = std::min<std::int64_t>(std::ssize(values), step + reach + 1);
        means[step] = (sums[end] - sums[first]) / static_cast<double>(end - first);
    }
    return means;
}

} // namespace

Novelty noveltyOf(std::span<const std::vector<float>> channels, double sampleRateHz, std::int64_t firstSample,
                  std::int64_t samples) {
    const int hopSamples = std::max(4, static_cast<int>(0.005 * sampleRateHz));
    const std::int64_t steps = samples / hopSamples;
    const std::vector<BandPowers> powers =
        bandPowersOf(channels, sampleRateHz, firstSample, steps, hopSamples);

    double meanPower = 0;
    for (const BandPowers& bands : powers)
        meanPower += std::accumulate(bands.begin(), bands.end(), 0.0) / static_cast<double>(steps);

    // The rise in each band's level over 10 ms. What lies 30 dB under the whole counts for little.
    const double floorPower = 1e-3 * meanPower + 1e-20;
    std::vector<double> rises(steps);
    for (std::int64_t step = 2; step < steps; ++step)
        for (int band = 0; band < noveltyBands; ++band)
            rises[step] += std::max(
                0.0, std::log((powers[step][band] + floorPower) / (powers[step - 2][band] + floorPower)));

    // Smoothing forgives a player's timing, and taking off the trend leaves only the pulse.
    Novelty novelty{sampleRateHz / hopSamples, movingMean(rises, 2)};
    const std::vector<double> trend = movingMean(rises, std::llround(novelty.stepsPerSecond / 2));
    for (std::int64_t step = 0; step < steps; ++step)
        novelty.values[step] -= trend[step];
    return novelty;
}

} // namespace lapse::players
