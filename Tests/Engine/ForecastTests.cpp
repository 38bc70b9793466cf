// The qualities that forecast, on the sounds that they are for and on those that no forecast can foresee.

#include "Engine/Signals.h"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <random>

using namespace lapse;
using namespace lapse::signals;

namespace {

/// Seeded choices of a sound and of how it is played through.
class Draws {
public:
    explicit Draws(int seed) : random_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(random_()) / 0x1p32;
    }
    double hzBetween(double low, double high) { return std::exp(between(std::log(low), std::log(high))); }

    RenderSettings shift() {
        return stretchBy(1, between(-24, 24), random_() % 4 == 0 ? Quality::balanced : Quality::live);
    }

private:
    std::mt19937 random_;
};

Channel square(double hz, double seconds) {
    Channel wave = tones({hz}, seconds);
    std::ranges::transform(wave, wave.begin(), [](float sample) { return sample < 0 ? -1.0F : 1.0F; });
    return wave;
}

Channel fastRun(Draws& draws) {
    Channel run(samplesIn(0.6));
    for (int first = 0; first < std::ssize(run); first += samplesIn(0.04)) {
        const double hz = draws.hzBetween(80, 1300);
        addAt(run, tones({hz, 2 * hz, 3 * hz}, 0.04), first);
    }
    return run;
}

/// Renders `sound` and then silence.
Channel playedThrough(const RenderSettings& settings, Channel sound) {
    sound.resize(sound.size() + samplesIn(0.4));
    return renderMono(settings, sound);
}

/// Once the longest window has left the sound behind, nothing may be left of it.
void checkFiniteAndEnded(const Channel& output, const RenderSettings& settings) {
    CHECK(allFinite(output));
    const int tailSamples = samplesIn(0.4 - 0.06 * std::max(1.0, shifted(1, -settings.pitchSemitones)));
    CHECK(peak(part(output, std::ssize(output) - tailSamples, tailSamples)) < 1e-4);
}

} // namespace

TEST_CASE("Low single notes are in tune at the lowest latency") {
    const double hz = GENERATE(30.87, 41.2, 61.7, 82.4);
    const double semitones = GENERATE(-12, -2, 7, 12);
    CAPTURE(hz, semitones);
    const Channel output = renderMono(stretchBy(1, semitones, Quality::live), tones({hz}, 1.5));
    CHECK(centsBetween(frequencyHz(middleHalf(output)), shifted(hz, semitones)) < 1);
    CHECK(peak(middleHalf(output)) == Approx(0.2).epsilon(0.03));
}

TEST_CASE("A bass note's harmonics stay apart at the lowest latency, at every rate") {
    const std::vector<double> hz{49, 98, 147, 196, 245};
    auto settings = stretchBy(1, -2, Quality::live);
    settings.sampleRateHz = GENERATE(8000, 22050, 32000, 44100, 48000, 88200, 96000, 176400, 192000);
    CAPTURE(settings.sampleRateHz);
    const Channel output = renderMono(settings, tones(hz, 1, 0.1, settings.sampleRateHz));
    CHECK(residueDb(middleHalf(output), allShifted(hz, -2), settings.sampleRateHz) < -30);
}

TEST_CASE("Both windows are heard at the lowest latency") {
    const Channel input = noise(samplesIn(0.3), 0.1, 1);
    auto settings = stretchBy(1, 0, Quality::live);
    const double usualDb = nullDepthDb(input, renderMono(settings, input));
    if (GENERATE(true, false))
        settings.tone.mdctWindow = MdctWindow::sine;
    else
        settings.tone.dftWindow = DftWindow::rectangular;
    CHECK(nullDepthDb(input, renderMono(settings, input)) < usualDb - 10);
}

TEST_CASE("Silence stays exactly silent through a forecast") {
    Draws draws(GENERATE(range(0, 4)));
    CHECK(peak(renderMono(draws.shift(), Channel(samplesIn(0.3)))) == 0);
}

TEST_CASE("What cannot be foreseen comes out finite and bounded, and does not ring") {
    const int seed = GENERATE(range(0, 6));
    Draws draws(seed);
    Channel withNans = tones({draws.hzBetween(50, 3000)}, 0.5, 0.9);
    for (int count = 0; count < 20; ++count)
        withNans[samplesIn(draws.between(0, 0.49))] = std::numeric_limits<float>::quiet_NaN();
    const std::vector<Channel> sounds{Channel(samplesIn(0.5), static_cast<float>(draws.between(-1, 1))),
                                      noise(samplesIn(0.5), 0.25, seed),
                                      square(draws.hzBetween(30, 3000), 0.5), fastRun(draws), withNans};
    for (std::size_t index = 0; index < sounds.size(); ++index) {
        const RenderSettings settings = draws.shift();
        CAPTURE(seed, index, settings.pitchSemitones, settings.quality);
        const Channel output = playedThrough(settings, sounds[index]);
        checkFiniteAndEnded(output, settings);
        // With other phases a square's edges become spikes, so the bound is on the power.
        Channel cleaned = sounds[index];
        std::ranges::replace_if(
            cleaned, [](float sample) { return std::isnan(sample); }, 0.0F);
        CHECK(decibels(energy(output) / energy(cleaned)) < 1.5);
    }
}

TEST_CASE("A swell that stops dead peaks at most 3 dB over its input") {
    const int seed = GENERATE(range(0, 40));
    Draws draws(seed);
    const double hz = draws.hzBetween(40, 4000), riseSeconds = draws.between(0.01, 0.15);
    Channel swell = seed % 2 == 0 ? tones({hz}, 0.5) : tones({hz, 1.5 * hz, 2.52 * hz}, 0.5);
    for (int n = 0; n < std::ssize(swell); ++n)
        swell[n] *= static_cast<float>(std::exp((n / rateHz - 0.5) / riseSeconds));
    const RenderSettings settings = draws.shift();
    CAPTURE(seed, hz, riseSeconds, settings.pitchSemitones, settings.quality);
    const Channel output = playedThrough(settings, swell);
    checkFiniteAndEnded(output, settings);
    CHECK(20 * std::log10(peak(output) / peak(swell)) < 3);
}

TEST_CASE("A note with vibrato does not crackle") {
    const auto [quality, mostDb] =
        GENERATE(table<Quality, double>({{Quality::live, -80}, {Quality::instant, -75}}));
    const double semitones = GENERATE(-3, 4);
    CAPTURE(quality, semitones);
    Channel note(samplesIn(1.2));
    double turns = 0;
    for (int n = 0; n < std::ssize(note); ++n) {
        turns += 280 * (1 + 0.03 * std::sin(2 * std::numbers::pi * 6 * n / rateHz)) / rateHz;
        for (int harmonic = 1; harmonic <= 8; ++harmonic)
            note[n] += static_cast<float>(0.2 / harmonic * std::sin(2 * std::numbers::pi * harmonic * turns));
    }
    // The eighth difference leaves only the top octave, which it raises by up to 2^8.
    const Channel treble = difference(renderMono(stretchBy(1, semitones, quality), note), 8);
    CHECK(20 * std::log10(peak(middleHalf(treble)) / 256 / peak(note)) < mostDb);
}

TEST_CASE("A shift keeps most of a telephone's band") {
    auto settings = stretchBy(1, 2, GENERATE(Quality::live, Quality::instant));
    settings.sampleRateHz = GENERATE(8000, 16000);
    CAPTURE(settings.quality, settings.sampleRateHz);
    const double hz = 0.42 * settings.sampleRateHz;
    const Channel output = renderMono(settings, tones({shifted(hz, -2)}, 1, 0.2, settings.sampleRateHz));
    CHECK(amplitudeAt(middleHalf(output), hz, settings.sampleRateHz) == Approx(0.2).epsilon(0.1));
}
