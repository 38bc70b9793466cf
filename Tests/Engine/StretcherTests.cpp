#include "Engine/LiveRun.h"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

using namespace lapse;
using namespace lapse::signals;

namespace {

void freezeAfter(double freezeSeconds, double seconds, engine::Cue& cue) {
    if (seconds > freezeSeconds) {
        cue.tapeSample = std::round(cue.tapeSample - (seconds - freezeSeconds) * rateHz);
        cue.speed = 0;
    }
}

} // namespace

TEST_CASE("The latencies are within 5, 10, 85 and 100 ms") {
    const double sampleRateHz = GENERATE(44100, 48000, 96000);
    CHECK(LiveRun(Quality::instant, sampleRateHz).latency <= 0.005 * sampleRateHz);
    CHECK(LiveRun(Quality::live, sampleRateHz).latency <= 0.01 * sampleRateHz);
    CHECK(LiveRun(Quality::balanced, 48000).latency <= 85 * 48);
    CHECK(LiveRun(Quality::studio, 48000).latency <= 100 * 48);
}

TEST_CASE("An impulse comes out at the latency, whatever the pitch and the rate") {
    LiveRun run(GENERATE(from_range(everyQuality)), GENERATE(8000.0, 44100.0, 48000.0, 192000.0));
    const double semitones = GENERATE(-24, -7, 0, 5, 24);
    CAPTURE(run.setup.quality, run.setup.sampleRateHz, semitones);
    run.bend = [&](double, engine::Cue& cue) { cue.pitchSemitones = semitones; };
    Channel input(4 * run.latency);
    const int impulse = run.latency + 123;
    input[impulse] = 1;
    const Channel output = run.play({input}).front();
    CHECK(peakSample(output, 0, std::ssize(output)) == Approx(impulse + run.latency).margin(2));
    CHECK(energy(part(output, impulse + run.latency - 40, 80)) >
          (run.setup.quality == Quality::instant ? 0.94 : 0.95) * energy(output));
}

TEST_CASE("Live blocks of any size give the same samples") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    run.bend = [](double seconds, engine::Cue& cue) { cue.pitchSemitones = 20 * std::sin(9 * seconds); };
    Audio input{tones({110, 1234}, 1), noise(samplesIn(1), 0.02, 1)};
    for (int place = 0; place < samplesIn(1); place += 5003)
        addAt(input[1], snare(place), place);
    const Audio expected = run.play(input);
    REQUIRE(energy(expected[1]) > 1);

    std::mt19937 random(2);
    std::vector<int> randomBlocks(50);
    std::ranges::generate(randomBlocks, [&] { return static_cast<int>(random() % 3000); });
    for (const std::vector<int>& blocks : {std::vector{0, 1}, {37}, {512}, {4096}, randomBlocks})
        CHECK((run.play(input, blocks) == expected));
}

TEST_CASE("Pitch and speed sweep and step through neutral without a click") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    const bool stepped = GENERATE(false, true);
    CAPTURE(run.setup.quality, stepped);
    // The default window's ends are not quite zero, and in Live's short frames that alone is most of the
    // bound.
    if (forecasts(run.setup.quality))
        run.toneAt = [](double) { return Tone{.mdctWindow = MdctWindow::kbd6}; };
    double lastSeconds = 0, lagSamples = 0;
    run.bend = [&](double seconds, engine::Cue& cue) {
        const auto shape = [&](double hz) {
            const double wave = std::sin(6.28 * hz * seconds);
            return stepped ? std::round(wave) : wave;
        };
        cue.pitchSemitones = 12 * shape(0.9);
        cue.speed = 1 - 0.7 * shape(0.55);
        lagSamples += (1 - cue.speed) * std::max(0.0, seconds - lastSeconds) * rateHz;
        lastSeconds = seconds;
        cue.tapeSample -= lagSamples + 2000;
    };
    const Channel output = run.play({tones({330}, 5, 0.5)}).front();
    CHECK(clickLevel(output) < 0.002);
    for (int first = samplesIn(0.8); first + 600 < std::ssize(output); first += 600)
        REQUIRE(peak(part(output, first, 600)) == Approx(0.5).epsilon(0.1));
}

TEST_CASE("Taps, windows and the exact method change without a click") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    run.bend = [](double, engine::Cue& cue) { cue.pitchSemitones = 2; };
    const auto clickLevelWith = [&run](int firstDftWindow, int dftWindows) {
        run.toneAt = [=](double seconds) {
            const auto step = static_cast<int>(seconds * 23);
            Tone tone;
            tone.taps = 32 + step * 7 % 40;
            tone.exact = step % 6 == 0;
            tone.mdctWindow = static_cast<MdctWindow>(step % 4);
            tone.dftWindow = static_cast<DftWindow>(firstDftWindow + step / 2 % dftWindows);
            return tone;
        };
        const Channel output = run.play({tones({880}, 2, 0.5)}).front();
        CHECK(amplitudeAt(middleHalf(output), shifted(880, 2)) == Approx(0.5).epsilon(0.05));
        return clickLevel(output);
    };
    // Live's short frames spread the converter's error over the whole band, and the sine window has the most.
    run.toneAt = [](double) {
        return Tone{.mdctWindow = MdctWindow::sine, .dftWindow = DftWindow::blackman};
    };
    const double steadyLevel = clickLevel(run.play({tones({880}, 1, 0.5)}).front());
    CHECK(clickLevelWith(static_cast<int>(DftWindow::blackman), 2) <
          (forecasts(run.setup.quality) ? (run.setup.quality == Quality::live ? 1.5 : 5) * steadyLevel
                                        : 0.004));
    // The rectangular window is rough in itself. Changing to it must add nothing to that.
    CHECK(clickLevelWith(0, 5) < 1.5 * clickLevelWith(static_cast<int>(DftWindow::rectangular), 1));
}

TEST_CASE("After speed and pitch come back to neutral, the output is the delayed input again") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    const bool withJump = GENERATE(false, true);
    CAPTURE(run.setup.quality, withJump);
    run.bend = [&](double seconds, engine::Cue& cue) {
        if (seconds < 0.3 || seconds > 1.1)
            return;
        cue.pitchSemitones = -3.3;
        cue.take = withJump ? 1 : 0;
        cue.speed = withJump || seconds < 0.7 ? 0.5 : 1.5;
        cue.tapeSample -= 0.5 * rateHz * (cue.speed < 1 ? seconds - 0.3 : 1.1 - seconds);
    };
    Audio input{tones({55, 220, 3000}, 3), noise(samplesIn(3), 0.1, 3)};
    addAt(input[1], input[0], 0);
    const Audio output = run.play(input);
    for (std::size_t channel = 0; channel < 2; ++channel)
        CHECK(nullDepthDb(part(input[channel], samplesIn(2.2) - run.latency, 20000),
                          part(output[channel], samplesIn(2.2), 20000)) > 60);
}

TEST_CASE("A frozen chord stays steady and pure long after its tape is gone") {
    LiveRun run(Quality::studio);
    run.bend = [](double seconds, engine::Cue& cue) { freezeAfter(0.6, seconds, cue); };
    const std::vector<double> hz{110, 164.8, 277.2, 880, 4186};
    Channel input = tones(hz, 0.8, 0.1);
    input.resize(samplesIn(20));
    const Channel output = run.play({input}).front();
    for (const double seconds : {1.0, 19.0}) {
        const auto held = part(output, samplesIn(seconds), samplesIn(0.25));
        CHECK(residueDb(held, hz) < -30);
        for (const double partial : hz)
            CHECK(amplitudeAt(held, partial) == Approx(0.1).epsilon(0.05));
    }
}

TEST_CASE("Frozen noise and a frozen click neither buzz nor ring") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    const bool click = GENERATE(false, true);
    CAPTURE(run.setup.quality, click);
    run.bend = [](double seconds, engine::Cue& cue) { freezeAfter(0.5, seconds, cue); };
    Channel input = noise(samplesIn(4), click ? 1e-6 : 0.1, 4);
    input[samplesIn(0.5) - run.latency] += click ? 1.0F : 0.0F;
    const Channel output = run.play({input}).front();

    // A buzz repeats its envelope at the hop. Steady noise has nearly the same power in every 3 ms.
    std::vector<double> powers;
    for (int first = samplesIn(1); first < samplesIn(3.9); first += 131)
        powers.push_back(energy(part(output, first, 131)) / 131);
    const double mean = std::reduce(powers.begin(), powers.end()) / static_cast<double>(powers.size());
    const double meanSquare = std::inner_product(powers.begin(), powers.end(), powers.begin(), 0.0) /
                              static_cast<double>(powers.size());
    CHECK(std::sqrt(meanSquare / (mean * mean) - 1) < 0.25);
    if (!click)
        CHECK(decibels(mean / 0.01) == Approx(0).margin(run.setup.quality == Quality::instant ? 1.5 : 1));

    // A ring keeps its lines: one second's spectrum would then match the next one's in fine detail.
    double matched = 0, first = 0, second = 0;
    for (int hz = 5000; hz < 5400; hz += 4) {
        const double a = std::pow(amplitudeAt(part(output, samplesIn(1), 22050), hz), 2);
        const double b = std::pow(amplitudeAt(part(output, samplesIn(3), 22050), hz), 2);
        matched += a * b;
        first += a * a;
        second += b * b;
    }
    CHECK(matched / std::sqrt(first * second) < 0.8);
}
