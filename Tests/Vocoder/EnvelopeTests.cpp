#include "Vocoder/Voice/Formants.h"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>
#include <random>

using namespace lapse::vocoder;

namespace {

constexpr int frameSize = 1024;
constexpr double sampleRateHz = 48000, binHz = sampleRateHz / (2 * frameSize);

double curveDb(double hz) {
    return 10 * std::cos(hz / 250) - hz / 400;
}

/// Harmonics on that curve, each with the main lobe of a Hann window, over a faint floor.
std::vector<float> harmonicPower(int pitchBins, double scale) {
    std::vector<float> power(frameSize + 1, static_cast<float>(1e-10 * scale));
    for (int bin = pitchBins; bin < frameSize; bin += pitchBins) {
        power[bin] = static_cast<float>(scale * std::pow(10, curveDb(bin * binHz) / 10));
        power[bin - 1] = power[bin + 1] = power[bin] / 4;
    }
    return power;
}

std::vector<float> gainsFor(const std::vector<float>& power, double ratio, double rateHz = sampleRateHz) {
    const auto size = static_cast<int>(power.size()) - 1;
    SpectralEnvelope envelope(size);
    EnvelopeFinder(size, rateHz).find(power, envelope);
    std::vector<float> gains(power.size(), 1);
    moveFormants(envelope, ratio, gains);
    return gains;
}

} // namespace

TEST_CASE("Harmonics land on the moved envelope, at any input level") {
    const int pitchBins = GENERATE(5, 9);
    const double ratio = GENERATE(0.7, 1.3), scale = GENERATE(1e-16, 1.0, 1e12);
    const std::vector<float> gains = gainsFor(harmonicPower(pitchBins, scale), ratio);
    for (int bin = 3 * pitchBins; bin < frameSize / 2; bin += pitchBins) {
        CAPTURE(pitchBins, ratio, scale, bin);
        const double wantedDb = curveDb(bin * binHz / ratio) - curveDb(bin * binHz) - 10 * std::log10(ratio);
        REQUIRE(20 * std::log10(gains[bin]) == Approx(wantedDb).margin(1));
    }
}

TEST_CASE("Moving formants leaves silence alone") {
    CHECK(gainsFor(std::vector<float>(frameSize + 1), 2) == std::vector<float>(frameSize + 1, 1));
}

TEST_CASE("Formant gains stay within 60 dB of boost on wild spectra") {
    const int size = GENERATE(32, 256, 4096);
    const double rateHz = GENERATE(8000, 48000, 192000), ratio = GENERATE(1 / 16.0, 0.8, 16.0);
    std::mt19937 random(1);
    for (int trial = 0; trial < 100; ++trial) {
        std::vector<float> power(size + 1);
        for (float& value : power)
            if (random() % (1 + trial) == 0)
                value = std::pow(10.0F, 10 - static_cast<float>(random() % (1 + trial % 50)));
        CAPTURE(size, rateHz, ratio, trial);
        REQUIRE(std::ranges::all_of(gainsFor(power, ratio, rateHz),
                                    [](float gain) { return gain >= 0 && gain <= 1000; }));
    }
}
