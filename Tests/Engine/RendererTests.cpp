#include "Engine/Signals.h"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

using namespace lapse;
using namespace lapse::signals;

namespace {

Channel busyMusic(double seconds, std::uint32_t seed) {
    Channel music = tones({82.4, 123.5, 330, 1244, 5100}, seconds, 0.08);
    addAt(music, noise(samplesIn(seconds), 0.01, seed), 0);
    for (int place = 3000; place < std::ssize(music); place += 9001)
        addAt(music, snare(seed + place), place);
    return music;
}

} // namespace

TEST_CASE("A neutral render nulls against its input, as deeply as the taps allow") {
    const Channel input = GENERATE(noise(samplesIn(1), 0.2, 1), busyMusic(1, 2));
    auto settings = stretchBy(1, 0, GENERATE(from_range(everyQuality)));
    CHECK(nullDepthDb(input, renderMono(settings, input)) > 60);

    settings.tone.taps = 5;
    const double withFiveTapsDb = nullDepthDb(input, renderMono(settings, input));
    CHECK(withFiveTapsDb < 30);
    CHECK(withFiveTapsDb > 5);

    settings.tone.exact = true;
    CHECK(nullDepthDb(input, renderMono(settings, input)) > 110);
}

TEST_CASE("Every pair of windows and every frame size renders neutral audio exactly") {
    const Channel input = noise(20000, 0.2, 3);
    auto settings = stretchBy(1);
    settings.tone.exact = true;
    settings.tone.mdctWindow = static_cast<MdctWindow>(GENERATE(range(0, 4)));
    settings.tone.dftWindow = static_cast<DftWindow>(GENERATE(range(0, 5)));
    settings.frameSize = GENERATE(64, 960, 8192);
    CHECK(nullDepthDb(input, renderMono(settings, input)) > 110);
}

TEST_CASE("A sine keeps its frequency when stretched and lands within a cent when shifted") {
    const auto [timeRatio, semitones] = GENERATE(
        table<double, double>({{0.5, 0}, {1.37, 0}, {3, 0}, {1, 7}, {1, -5}, {1.25, -2}, {0.8, 0.13}}));
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(timeRatio, semitones, quality);
    const Channel output = renderMono(stretchBy(timeRatio, semitones, quality), tones({587.3}, 1.5));
    CHECK(centsBetween(frequencyHz(middleHalf(output)), shifted(587.3, semitones)) < 1);
    CHECK(peak(middleHalf(output)) == Approx(0.2).epsilon(0.02));
}

TEST_CASE("Every corner of the pitch and speed ranges is finite, in tune and of the right length") {
    const double timeRatio = GENERATE(0.1, 1.0, 20.0);
    const double semitones = GENERATE(-24.0, 0.0, 24.0);
    const double sampleRateHz = GENERATE(8000.0, 44100.0, 192000.0);
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(timeRatio, semitones, sampleRateHz, quality);
    auto settings = stretchBy(timeRatio, semitones, quality);
    settings.sampleRateHz = sampleRateHz;

    const Channel input =
        tones({700}, timeRatio < 1 ? 3 : 0.5 / std::sqrt(std::sqrt(timeRatio)), 0.2, sampleRateHz);
    const Channel output = renderMono(settings, input);
    CHECK(std::ssize(output) == std::llround(static_cast<double>(input.size()) * timeRatio));
    CHECK(allFinite(output));
    CHECK(centsBetween(frequencyHz(middleHalf(output), sampleRateHz), shifted(700, semitones)) < 1);
}

TEST_CASE("Inputs of 0, 1 and 100 frames have the exact length") {
    const int length = GENERATE(0, 1, 100, 4097);
    const double timeRatio = GENERATE(0.1, 0.5, 1.0, 1.005, 20.0);
    const Channel output = renderMono(stretchBy(timeRatio, 3), noise(length, 0.1, 4));
    CHECK(std::ssize(output) == static_cast<std::int64_t>(std::floor(length * timeRatio + 0.5)));
    CHECK(allFinite(output));
}

TEST_CASE("A tone of 130 ms is shifted") {
    const Channel output = renderMono(stretchBy(1, 5), tones({440}, 0.13));
    CHECK(centsBetween(frequencyHz(middleHalf(output)), shifted(440, 5)) < 3);
    CHECK(peak(middleHalf(output)) == Approx(0.2).epsilon(0.05));
}

TEST_CASE("The sizes of the reads change no sample") {
    const Audio input{busyMusic(0.8, 5), busyMusic(0.8, 6)};
    auto settings = GENERATE(stretchBy(1.31, -3), stretchBy(0.4), stretchBy(5, 4, Quality::live));
    settings.tone.preserveFormants = true;
    const Audio expected = render(settings, input);
    for (const std::vector<int>& blocks : {std::vector{1}, {37}, {512}, {0, 9000, 3, 0, 777, 64}})
        CHECK((render(settings, input, blocks) == expected));
}

TEST_CASE("A kick at the first sample and a click in the last hundred keep their level") {
    Channel input(samplesIn(1));
    addAt(input, kick(), 0);
    input[input.size() - 60] = 0.8F;
    const double timeRatio = GENERATE(0.5, 0.96, 1.5, 3.0);
    CAPTURE(timeRatio);
    const Channel output = renderMono(stretchBy(timeRatio), input);
    CHECK(peak(part(output, 0, 200)) == Approx(peak(kick())).epsilon(0.05));
    CHECK(peak(part(output, std::ssize(output) - 300, 300)) == Approx(0.8).epsilon(0.05));
}

TEST_CASE("Minutes of clicks do not drift") {
    const auto [timeRatio, semitones] = GENERATE(table<double, double>({{1.0371, 0}, {0.917, 1.234}}));
    constexpr int spacing = 40009;
    Channel input(samplesIn(180));
    for (std::size_t place = spacing; place < input.size(); place += spacing)
        input[place] = 0.8F;
    const Channel output = renderMono(stretchBy(timeRatio, semitones), input);

    double worstSamples = 0;
    for (int place = spacing; place + spacing < std::ssize(input); place += spacing) {
        const std::int64_t found = peakSample(output, std::llround(place * timeRatio) - 5000, 10000);
        worstSamples = std::max(worstSamples, std::abs(static_cast<double>(found) - place * timeRatio));
    }
    CHECK(worstSamples < 2);
}

TEST_CASE("Every anchor of an uneven time map is on target") {
    auto settings = stretchBy(1);
    settings.timeMap = {{0, 0}, {20000, 12000}, {41000, 70000}, {60000, 89000}, {90000, 100000}};
    Channel input(100000);
    for (const TimeAnchor& anchor : settings.timeMap)
        input[anchor.inputFrame] = 0.8F;
    const Channel output = renderMono(settings, input);

    REQUIRE(output.size() == 110000);
    for (const TimeAnchor& anchor : settings.timeMap) {
        CAPTURE(anchor.inputFrame);
        CHECK(output[anchor.outputFrame] == Approx(0.8).epsilon(0.05));
    }
}

TEST_CASE("A pitch map shifts from its frame on and keeps the length") {
    auto settings = stretchBy(1.5, 1);
    settings.pitchMap = {{22050, 6}};
    const Channel output = renderMono(settings, tones({500}, 1));
    REQUIRE(output.size() == 66150);
    CHECK(centsBetween(frequencyHz(part(output, 22000, 10000)), shifted(500, 1)) < 1);
    CHECK(centsBetween(frequencyHz(part(output, 34500, 10000)), shifted(500, 7)) < 1);
}

TEST_CASE("Channels neither leak nor cancel") {
    const auto settings = GENERATE(stretchBy(1.4), stretchBy(0.7, 5));
    const Channel music = busyMusic(1, 7);
    const Channel alone = renderMono(settings, music);

    const Audio oneSilent = render(settings, {music, Channel(music.size())});
    CHECK(peak(oneSilent[1]) == 0);
    CHECK((oneSilent[0] == alone));

    Channel inverted = music;
    std::ranges::transform(music, inverted.begin(), std::negate<>());
    Audio opposed = render(settings, {music, inverted});
    CHECK(decibels(energy(opposed[0]) / energy(alone)) == Approx(0).margin(0.05));
    addAt(opposed[0], opposed[1], 0);
    CHECK(peak(opposed[0]) < 1e-6);

    Audio eight;
    for (int channel = 0; channel < 8; ++channel)
        eight.push_back(tones({300.0 + 410 * channel}, 1));
    const Audio apart = render(settings, eight);
    for (int channel = 0; channel < 8; ++channel) {
        CHECK(residueDb(middleHalf(apart[channel]),
                        {shifted(300.0 + 410 * channel, settings.pitchSemitones)}) < -55);
        CHECK(peak(middleHalf(apart[channel])) == Approx(0.2).epsilon(0.01));
    }
}

TEST_CASE("A tail that decays to 1e-40 ends in true silence, with no subnormal sample") {
    Channel input = tones({220}, 3);
    for (int n = 0; n < std::ssize(input); ++n)
        input[n] = static_cast<float>(input[n] * std::pow(1e-40, n / (2 * rateHz)));
    const Channel output = renderMono(stretchBy(1.3, 2), input);
    CHECK(std::ranges::none_of(output, [](float sample) { return std::fpclassify(sample) == FP_SUBNORMAL; }));
    CHECK(allFinite(output));
    CHECK(peak(part(output, 0, 1000)) > 0.1);
    CHECK(peak(part(output, samplesIn(3), samplesIn(0.8))) == 0);
}

TEST_CASE("One sample that is not finite, or absurdly large, is forgotten within the latency") {
    using Limits = std::numeric_limits<float>;
    Channel input = tones({440}, 2);
    input[samplesIn(1)] =
        GENERATE(Limits::quiet_NaN(), Limits::infinity(), -Limits::infinity(), Limits::max());
    const Channel output = renderMono(stretchBy(1, 4), input);
    CHECK(allFinite(output));
    const auto after = part(output, samplesIn(1.2), samplesIn(0.4));
    CHECK(residueDb(after, {shifted(440, 4)}) < -55);
    CHECK(peak(after) == Approx(0.2).epsilon(0.02));
}

TEST_CASE("Settings out of range are refused by name") {
    const auto refusal = [](auto change) {
        RenderSettings settings;
        change(settings);
        renderMono(settings, Channel(10));
    };
    using Catch::Contains;
    CHECK_THROWS_WITH(refusal([](auto& s) { s.timeRatio = 21; }), Contains("time ratio"));
    CHECK_THROWS_WITH(refusal([](auto& s) { s.timeRatio = std::nan(""); }), Contains("time ratio"));
    CHECK_THROWS_WITH(refusal([](auto& s) { s.pitchSemitones = -25; }), Contains("pitch"));
    CHECK_THROWS_WITH(refusal([](auto& s) { s.sampleRateHz = 100; }), Contains("sample rate"));
    CHECK_THROWS_WITH(refusal([](auto& s) { s.frameSize = 1000; }), Contains("multiple of 16"));
    CHECK_THROWS_WITH(refusal([](auto& s) { s.tone.taps = 0; }), Contains("taps"));
    CHECK_THROWS_WITH(refusal([](auto& s) { s.timeMap = {{9, 9}, {5, 12}}; }), Contains("backwards"));
    CHECK_THROWS_WITH(refusal([](auto& s) { s.timeMap = {{9, 900}}; }), Contains("input frame 9"));
    CHECK_THROWS_WITH(refusal([](auto& s) { s.pitchMap = {{0, 30}}; }), Contains("mapped pitch"));
    CHECK_THROWS_WITH(render({}, Audio(limits::maxChannels + 1, Channel(10))), Contains("channels"));
}
