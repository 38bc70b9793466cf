#include "Transform/Definitions.h"
#include "Vocoder/Onsets/OnsetWarp.h"

#include <catch2/catch.hpp>

namespace lapse::vocoder {
namespace {

constexpr int onsetRateHz = 48000;

std::vector<std::int64_t> onsetsIn(const std::vector<float>& audio, double sensitivity = 0.5) {
    const auto length = static_cast<int>(audio.size());
    OnsetDetector detector;
    detector.prepare(onsetRateHz, 1, length);
    detector.setSensitivity(sensitivity);
    detector.process(std::array{audio.data()}.data(), length);
    std::vector<std::int64_t> onsets;
    for (auto next = detector.around(-1, length).next; next;
         next = detector.around(static_cast<double>(*next), length).next)
        onsets.push_back(*next);
    return onsets;
}

TEST_CASE("Hits over a louder bass note are found to the sample, unless the detector is off") {
    const std::vector<std::int64_t> hits{9001, 17777, 22000, 40123};
    std::vector<float> audio(onsetRateHz);
    for (int n = 0; n < onsetRateHz; ++n)
        audio[n] = static_cast<float>(0.7 * std::sin(2 * definitions::pi * 41 * n / onsetRateHz));
    for (const std::int64_t hit : hits)
        for (int n = 0; n < 3000; ++n)
            audio[hit + n] += static_cast<float>(0.1 * std::exp(-n / 300.0) * std::cos(1.3 * n));

    std::vector<std::int64_t> found = onsetsIn(audio);
    std::erase_if(found,
                  [](std::int64_t sample) { return sample < onsetRateHz / 50; }); // the note's own start
    CHECK(found == hits);
    CHECK(onsetsIn(audio, 0).empty());
}

void addBurst(std::vector<float>& audio, int first, double size, double decaySamples) {
    const std::vector<float> hiss = definitions::whiteNoise(static_cast<int>(audio.size()) - first, first);
    for (int n = 0; n < std::ssize(hiss); ++n)
        audio[first + n] += static_cast<float>(size * std::exp(-n / decaySamples) * hiss[n]);
}

TEST_CASE("Both hits of a flam are found, whichever is the louder") {
    const int gap = GENERATE(720, 1000, 1440);
    const double firstSize = GENERATE(0.1, 0.3, 0.6);
    CAPTURE(gap, firstSize);
    std::vector<float> audio(onsetRateHz / 2);
    addBurst(audio, 5000, firstSize, 170);
    addBurst(audio, 5000 + gap, 0.3, 170);
    const std::vector<std::int64_t> found = onsetsIn(audio);
    REQUIRE(found.size() == 2);
    CHECK(found[1] == Approx(5000 + gap).margin(20));
}

TEST_CASE("A quiet hit is found in the decay of a loud one") {
    std::vector<float> audio(onsetRateHz / 2);
    addBurst(audio, 5000, 0.9, 900);
    addBurst(audio, 8200, 0.15, 500);
    const std::vector<std::int64_t> found = onsetsIn(audio);
    REQUIRE(found.size() == 2);
    CHECK(found[1] == Approx(8200).margin(20));
}

TEST_CASE("Noise and the pulses of a low voice have no onset but their start") {
    std::vector<float> pulses(onsetRateHz);
    const int period = GENERATE(300, 480, 600, 800, 1160);
    CAPTURE(period);
    for (int n = 0; n < onsetRateHz; ++n)
        pulses[n] = static_cast<float>(std::exp(-(n % period) / 60.0) * std::sin(0.1 * (n % period)));
    CHECK(onsetsIn(pulses).size() == 1);
    CHECK(onsetsIn(definitions::whiteNoise(10 * onsetRateHz, 1)).size() == 1);
}

TEST_CASE("The warp passes attacks at ratio 1 and on time, and never runs backward") {
    const double ratio = GENERATE(0.1, 0.5, 0.96, 1.5, 4.0, 20.0);
    const std::int64_t gap = GENERATE(1700, 5000, 100000);
    CAPTURE(ratio, gap);
    const auto warp = [&](double sample) { return warpAroundOnsets(sample, ratio, 800, {0, gap}); };
    const auto end = static_cast<double>(gap);
    CHECK(warp(0).sample == 0);
    CHECK(warp(end).sample == end);
    // One sample of output is 1 / ratio of the plain map.
    CHECK(warp(1 / ratio).sample == Approx(1));
    CHECK(end - warp(end - 1 / ratio).sample == Approx(1));

    double leastStep = end, mostStep = 0;
    for (double sample = 0; sample < end; ++sample) {
        const double step = warp(sample + 1).sample - warp(sample).sample;
        leastStep = std::min(leastStep, step);
        mostStep = std::max(mostStep, step);
    }
    CHECK(leastStep > 0);
    CHECK(mostStep < std::max(ratio, 5.0) + 1e-6);
}

} // namespace
} // namespace lapse::vocoder
