#include "Engine/Signals.h"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

using namespace lapse;
using namespace lapse::signals;

namespace {

// A minor over a low E, with partials 41 Hz apart at the closest.
const std::vector<double> chordHz{82.41, 130.81, 174.61, 220,    261.63, 329.63,
                                  440,   523.25, 659.26, 987.77, 1760};

/// Where the waveform first passes `level` after 40 ms below it.
std::vector<int> attacksIn(const Channel& channel, double level) {
    std::vector<int> attacks;
    int lastLoud = -samplesIn(1);
    for (int n = 0; n < std::ssize(channel); ++n) {
        if (std::abs(channel[n]) < level)
            continue;
        if (n - lastLoud > samplesIn(0.04))
            attacks.push_back(n);
        lastLoud = n;
    }
    return attacks;
}

} // namespace

TEST_CASE("A sustained chord stays pure") {
    const auto [timeRatio, semitones] =
        GENERATE(table<double, double>({{0.7, 0}, {1.6, 0}, {1, 3}, {1, -4}}));
    const auto [quality, mostDb] = GENERATE(
        table<Quality, double>({{Quality::live, -30}, {Quality::balanced, -40}, {Quality::studio, -40}}));
    CAPTURE(timeRatio, semitones, quality);
    const Channel output = renderMono(stretchBy(timeRatio, semitones, quality), tones(chordHz, 2, 0.05));
    CHECK(residueDb(part(output, samplesIn(0.6), samplesIn(0.5)), allShifted(chordHz, semitones)) < mostDb);
}

TEST_CASE("Close bass notes are as clean at every sample rate") {
    const std::vector<double> bassHz{49, 98, 146.8, 196};
    const auto residueAt = [&](double sampleRateHz) {
        auto settings = stretchBy(1.5);
        settings.sampleRateHz = sampleRateHz;
        const Channel output = renderMono(settings, tones(bassHz, 1.5, 0.1, sampleRateHz));
        return residueDb(middleHalf(output), bassHz, sampleRateHz);
    };
    const double referenceDb = residueAt(44100);
    // The notes are 4.5 bins of the long window apart. Its side lobes beyond half of that are 41 dB down, and
    // turn with the wrong note.
    CHECK(referenceDb < -40);
    for (const double sampleRateHz :
         {8000, 11025, 16000, 22050, 32000, 48000, 88200, 96000, 176400, 192000}) {
        CAPTURE(sampleRateHz);
        CHECK(residueAt(sampleRateHz) < referenceDb + 3);
    }
}

TEST_CASE("A glide through the whole long band has no notch and no beating") {
    Channel glide(samplesIn(8));
    double phase = 0;
    for (int n = 0; n < std::ssize(glide); ++n) {
        glide[n] = static_cast<float>(0.3 * std::sin(phase));
        phase += 2 * std::numbers::pi * 300 * std::exp2(0.55 * n / rateHz) / rateHz;
    }
    const Channel output = renderMono(stretchBy(GENERATE(0.8, 1.7)), glide);
    double worstDb = 0;
    for (int first = 8000; first + 8000 < std::ssize(output); first += 500)
        worstDb = std::max(worstDb, std::abs(20 * std::log10(peak(part(output, first, 500)) / 0.3)));
    CHECK(worstDb < 0.5);
}

TEST_CASE("Hits over a chord are on time, have no pre-echo, and leave the chord alone") {
    const double timeRatio = GENERATE(0.6, 1.3, 2.5);
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(timeRatio, quality);
    const std::vector<int> hits{30011, 51202, 70777, 95003};
    Channel input = tones(chordHz, 2.8, 0.04);
    for (const int hit : hits)
        addAt(input, snare(hit), hit);
    const Channel output = renderMono(stretchBy(timeRatio, 0, quality), input);

    const Channel treble = difference(output, 4);
    const std::vector<int> attacks = attacksIn(treble, 0.5);
    REQUIRE(attacks.size() == hits.size());
    for (std::size_t index = 0; index < hits.size(); ++index) {
        const int attack = attacks[index];
        CHECK(attack == Approx(hits[index] * timeRatio).margin(samplesIn(0.0005)));
        CHECK(decibels(energy(part(treble, attack - 1800, 1700)) / energy(part(treble, attack, 1700))) < -45);
        // At Instant a held note's phase may jump at the hit, so it is measured on each side.
        for (const int first : quality == Quality::instant ? std::vector{-8000, 0} : std::vector{-4000})
            for (const double hz : {220.0, 440.0})
                CHECK(amplitudeAt(part(output, attack + first, 8000), hz) == Approx(0.04).epsilon(0.1));
    }
}

TEST_CASE("The transient control runs from smeared to crisp") {
    Channel input = noise(samplesIn(1), 0.05, 2);
    constexpr int hit = 22000;
    addAt(input, snare(3), hit);
    const auto attackDb = [&](double transients) {
        auto settings = stretchBy(3);
        settings.tone.transients = transients;
        const Channel output = renderMono(settings, input);
        return decibels(energy(part(output, 3 * hit, 400)) / energy(part(output, 3 * hit - 400, 400)));
    };
    CHECK(attackDb(0) < 5);
    CHECK(attackDb(1) > 7);
}

TEST_CASE("64 kicks at speed 0.96 give 64 even attacks") {
    constexpr int spacing = 10333;
    Channel input(65 * spacing);
    for (int index = 0; index < 64; ++index)
        addAt(input, kick(), 1000 + index * spacing);
    const Channel output = renderMono(stretchBy(1 / 0.96), input);

    const std::vector<int> attacks = attacksIn(output, 0.25);
    REQUIRE(attacks.size() == 64);
    for (int index = 0; index < 64; ++index) {
        CHECK(attacks[index] == Approx((1000 + index * spacing) / 0.96).margin(10));
        CHECK(nullDepthDb(part(kick(), 0, 500), part(output, attacks[index], 500)) > 15);
    }
}

TEST_CASE("Noise keeps its loudness and its stereo image") {
    const double timeRatio = GENERATE(0.25, 0.7, 1.3, 2.0, 4.0, 10.0);
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(timeRatio, quality);
    const int length = samplesIn(3 / std::sqrt(timeRatio));
    Audio input{noise(length, 0.1, 4), noise(length, 0.08, 5)};
    addAt(input[1], input[0], 0);
    const Audio output = render(stretchBy(timeRatio, 0, quality), input);
    CHECK(decibels(energy(output[0]) / timeRatio / energy(input[0])) == Approx(0).margin(0.5));
    CHECK(correlation(output) == Approx(correlation(input)).margin(timeRatio < 0.5 ? 0.025 : 0.02));
}

TEST_CASE("Aliases and images are 80 dB down, or 55 at Instant") {
    const Quality quality = GENERATE(from_range(everyQuality));
    const double semitones = GENERATE(-24.0, -12.0, -5.0, -0.3, 0.3, 3.0, 11.5, 23.5);
    const double ratio = std::exp2(semitones / 12);
    const double most = quality == Quality::instant ? 1.8e-3 : 1e-4;
    const auto folded = [](double hz) { return std::abs(hz - rateHz * std::round(hz / rateHz)); };
    for (const double hz : {3100.0, 5700.0, 11300.0, 15100.0, 18900.0, 19700.0, 20900.0, 21300.0, 21800.0,
                            22100 / std::max(1.01, ratio)}) {
        CAPTURE(quality, semitones, hz);
        const Channel output = renderMono(stretchBy(1, semitones, quality), tones({hz}, 0.4, 1));
        CHECK(amplitudeAt(middleHalf(output), folded((rateHz - hz) * ratio)) < most);
        if (hz * ratio > rateHz / 2)
            CHECK(amplitudeAt(middleHalf(output), folded(hz * ratio)) < most);
        else if (std::max(hz, hz * ratio) < 20500)
            CHECK(amplitudeAt(middleHalf(output), hz * ratio) == Approx(1).epsilon(0.01));
    }
}
