// What a plain phase vocoder smears: pulses, edges, close hits, sweeps and noise.

#include "Engine/Signals.h"

#include <catch2/catch.hpp>

#include <cmath>
#include <numbers>

using namespace lapse;
using namespace lapse::signals;

namespace {

/// Syllables of band-limited pulses whose pitch wanders, with breath between them.
Channel spokenPulses(double hz) {
    Channel voice = noise(samplesIn(2.4), 0.004, 1);
    double turns = 0;
    for (int n = 0; n < std::ssize(voice); ++n) {
        const double seconds = n / rateHz;
        turns += hz * (1 + 0.2 * std::sin(11 * seconds) + 0.05 * std::sin(37 * seconds)) / rateHz;
        const double loudness = std::pow(std::max(0.0, 0.4 + std::sin(21 * seconds)), 2);
        for (int harmonic = 1; harmonic * hz < 3000; ++harmonic)
            voice[n] += static_cast<float>(
                0.03 * loudness * std::cos(2 * std::numbers::pi * harmonic * turns) / std::sqrt(harmonic));
    }
    return voice;
}

/// The kurtosis of each 30 ms, weighed by its power: high for pulses, and 3 for noise.
double pulsedness(const Channel& channel) {
    constexpr int length = 1323;
    double sum = 0, weights = 0;
    for (int first = 0; first + length <= std::ssize(channel); first += length) {
        double fourthPowers = 0;
        for (const float sample : part(channel, first, length))
            fourthPowers += std::pow(sample, 4);
        sum += length * fourthPowers / energy(part(channel, first, length));
        weights += energy(part(channel, first, length));
    }
    return sum / weights;
}

} // namespace

TEST_CASE("A wandering voice keeps its pulses") {
    const RenderSettings settings = GENERATE(stretchBy(1.5), stretchBy(0.75), stretchBy(1, 4),
                                             stretchBy(1, -3), stretchBy(1.5, 0, Quality::balanced));
    const double hz = GENERATE(105, 190);
    CAPTURE(settings.timeRatio, settings.pitchSemitones, settings.quality, hz);
    const Channel voice = spokenPulses(hz);
    CHECK(pulsedness(renderMono(settings, voice)) / pulsedness(voice) > 0.75);
}

TEST_CASE("A note that the input's end cuts off has no spike") {
    const Quality quality = GENERATE(from_range(everyQuality));
    const double hz = GENERATE(46.2, 310.0);
    const RenderSettings settings = GENERATE_COPY(stretchBy(0.85, 0, quality), stretchBy(1.2, 3, quality));
    for (int eighth = 0; eighth < 4; ++eighth) {
        CAPTURE(quality, hz, settings.timeRatio, eighth);
        const Channel output = renderMono(settings, tones({hz}, 0.5 + eighth / (8 * hz), 0.5));
        CHECK(20 * std::log10(peak(part(output, std::ssize(output) - 3000, 3000)) / 0.5) < 0.3);
    }
}

TEST_CASE("A flam stays two hits") {
    const int gap = samplesIn(GENERATE(0.016, 0.022, 0.03));
    const double graceSize = GENERATE(0.35, 1.0);
    const Quality quality = GENERATE(Quality::balanced, Quality::studio);
    CAPTURE(gap, graceSize, quality);
    const auto tap = [](double size, std::uint32_t seed) {
        Channel sound = noise(2000, 0.2 * size, seed);
        for (int n = 0; n < std::ssize(sound); ++n)
            sound[n] *= static_cast<float>(std::exp(-n / 110.0));
        return sound;
    };
    Channel input(samplesIn(0.5));
    addAt(input, tap(graceSize, 1), 9000);
    addAt(input, tap(1, 2), 9000 + gap);
    const Channel output = renderMono(stretchBy(2.5, 0, quality), input);
    const int first = 22500, second = first + gap * 5 / 2;
    CHECK(decibels(energy(part(output, second - 50, 400)) / energy(tap(1, 2))) == Approx(0).margin(1));
    CHECK(decibels(energy(part(output, first + 700, second - first - 800)) / energy(tap(1, 2))) < -15);
}

TEST_CASE("A fast sweep keeps its level") {
    const auto [fromHz, toHz] = GENERATE(table<double, double>({{400, 12000}, {9000, 1000}}));
    const double timeRatio = GENERATE(0.6, 2.0, 4.0);
    const Quality quality = GENERATE(Quality::balanced, Quality::studio);
    CAPTURE(fromHz, timeRatio, quality);
    Channel sweep(samplesIn(1.5));
    for (int n = 0; n < std::ssize(sweep); ++n) {
        const double seconds = n / rateHz;
        sweep[n] = static_cast<float>(
            0.3 * std::sin(2 * std::numbers::pi * seconds * (fromHz + (toHz - fromHz) * seconds / 3)));
    }
    const Channel output = renderMono(stretchBy(timeRatio, 0, quality), sweep);
    double worstDb = 0;
    for (auto first = std::ssize(output) / 6; first < std::ssize(output) * 5 / 6; first += 100)
        worstDb = std::max(worstDb, std::abs(decibels(energy(part(output, first, 100)) / 100 / 0.045)));
    CHECK(worstDb < 1.5);
}

TEST_CASE("Stretched noise has no more lines than noise has") {
    const double timeRatio = GENERATE(2.0, 5.0);
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(timeRatio, quality);
    const Channel output =
        renderMono(stretchBy(timeRatio, 0, quality), noise(samplesIn(5 / timeRatio), 0.1, 3));
    // The power in a bin of Gaussian noise is exponential, so its mean square is twice its squared mean.
    double powers = 0, squares = 0, count = 0;
    for (int first = 4000; first + 8000 < std::ssize(output); first += 8000) {
        for (int hz = 1000; hz < 18000; hz += 61, ++count) {
            const double power = std::pow(amplitudeAt(part(output, first, 5000), hz), 2);
            powers += power;
            squares += power * power;
        }
    }
    CHECK(count * squares / (powers * powers) < 2.35);
}

TEST_CASE("The scrape of a soft attack is not spread out as noise would be") {
    const Quality quality = GENERATE(Quality::balanced, Quality::studio);
    CAPTURE(quality);
    Channel input = tones({82.4, 164.8}, 3, 0.3);
    const double widthSamples = 0.004 * rateHz;
    const int spacing = samplesIn(0.3);
    const Channel hiss = noise(samplesIn(3), 0.003, 1);
    for (int n = 0; n < std::ssize(input); ++n)
        input[n] +=
            hiss[n] * static_cast<float>(
                          0.03 + std::exp(-std::pow((n % spacing - spacing / 2.0) / widthSamples, 2) / 2));
    auto settings = stretchBy(2, 0, quality);
    settings.tone.transients = 0; // so that it is not found as an onset
    const Channel treble = difference(renderMono(settings, input), 4);
    double within = 0, whole = 0;
    for (int centre = 3 * spacing; centre + 3 * spacing < std::ssize(treble); centre += 2 * spacing) {
        within += energy(part(treble, centre - samplesIn(0.016), samplesIn(0.032)));
        whole += energy(part(treble, centre - samplesIn(0.06), samplesIn(0.12)));
    }
    // Played half as fast, 98 % of it would lie within those 32 ms. With random phases 70 % does.
    CHECK(within / whole > 0.9);
}

TEST_CASE("A rattle stays a rattle") {
    const Quality quality = GENERATE(Quality::balanced, Quality::studio);
    const double knocksPerSecond = GENERATE(33, 40);
    CAPTURE(quality, knocksPerSecond);
    Channel input = noise(samplesIn(2), 1e-4, 6);
    const Channel chances = noise(200, 1, 7);
    for (int knock = 0; knock < 1.9 * knocksPerSecond; ++knock) {
        Channel sound = tones({2100}, 0.008, 0.3 + 0.05 * chances[knock]);
        for (int n = 0; n < std::ssize(sound); ++n)
            sound[n] *= static_cast<float>(std::exp(-n / 60.0));
        addAt(input, sound, samplesIn((knock + 1) / knocksPerSecond + 0.001 * chances[199 - knock]));
    }
    CHECK(pulsedness(renderMono(stretchBy(1.1, 0, quality), input)) / pulsedness(input) > 0.65);
}

TEST_CASE("Quiet attacks are treated as loud ones are") {
    const RenderSettings settings = stretchBy(1.7, 0, GENERATE(from_range(everyQuality)));
    CAPTURE(settings.quality);
    Channel loud(samplesIn(1));
    for (const int place : {5000, 17003, 30011})
        addAt(loud, snare(place), place);
    const auto scaled = [](Channel channel, float gain) {
        for (float& sample : channel)
            sample *= gain;
        return channel;
    };
    CHECK(nullDepthDb(renderMono(settings, loud),
                      scaled(renderMono(settings, scaled(loud, 0x1p-15F)), 0x1p15F)) > 40);
}
