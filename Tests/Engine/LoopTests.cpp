#include "Engine/Signals.h"

#include <catch2/catch.hpp>

#include <cmath>

using namespace lapse;
using namespace lapse::signals;

namespace {

/// The output's loop, played round until it lasts for `leastSamples`, and at least twice.
Channel playedRound(const RenderSettings& settings, const Channel& input, int leastSamples = 0) {
    const Channel output = renderMono(settings, input);
    REQUIRE(std::ssize(output) == outputFrameFor(settings, std::ssize(input)));
    const auto start = output.begin() + outputFrameFor(settings, settings.loop->startFrame);
    const auto end = output.begin() + outputFrameFor(settings, settings.loop->endFrame);
    Channel rounds(start, end);
    do
        rounds.insert(rounds.end(), start, end);
    while (std::ssize(rounds) < leastSamples);
    return rounds;
}

} // namespace

TEST_CASE("A seamless loop joins itself with no click and no dip") {
    const auto [timeRatio, semitones] =
        GENERATE(table<double, double>({{0.93, 0}, {1.7, 0}, {1, 3}, {0.6, -5}}));
    const Loop loop = GENERATE(Loop{0, 88200}, Loop{20011, 64111});
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(timeRatio, semitones, loop.startFrame, quality);
    auto settings = stretchBy(timeRatio, semitones, quality);
    settings.loop = loop;
    const std::vector<double> hz{131, 197, 523};
    const Channel twice = playedRound(settings, tones(hz, 2));

    const std::int64_t join = std::ssize(twice) / 2;
    // A step of 1/1000 of full scale would give 0.003.
    CHECK(peak(part(difference(twice, 4), join - 100, 200)) < 0.003);
    for (const double partial : allShifted(hz, semitones))
        CHECK(amplitudeAt(part(twice, join - 3000, 6000), partial) == Approx(0.2).epsilon(0.03));
}

TEST_CASE("At its ends a loop of any sound is the input itself") {
    auto settings = stretchBy(GENERATE(0.8, 1.5, 3.0));
    Channel input = noise(samplesIn(1), 0.1, 1);
    addAt(input, kick(), 0);
    settings.loop = Loop{0, std::ssize(input)};
    const Channel output = renderMono(settings, input);
    CHECK(nullDepthDb(part(input, 0, 40), part(output, 0, 40)) > 35);
    CHECK(nullDepthDb(part(input, std::ssize(input) - 40, 40), part(output, std::ssize(output) - 40, 40)) >
          35);
}

TEST_CASE("A loop of a few cycles keeps them, in tune") {
    auto settings = GENERATE(stretchBy(1, 4), stretchBy(1.5), stretchBy(0.7, -7));
    settings.loop = Loop{9000, 9800};
    const Channel rounds = playedRound(settings, tones({220.5}, 9800 / rateHz), samplesIn(1));
    CHECK(centsBetween(frequencyHz(rounds), shifted(220.5, settings.pitchSemitones)) < 1.5);
    CHECK(peak(part(difference(rounds, 4), 10, samplesIn(0.5))) < 0.003);
}

TEST_CASE("A tiny loop leaves the pitch of the rest") {
    auto settings = stretchBy(GENERATE(1.0, 1.3), GENERATE(1, 12));
    const int loopSamples = GENERATE(1, 8, 29, 101);
    CAPTURE(settings.timeRatio, settings.pitchSemitones, loopSamples);
    settings.loop = Loop{samplesIn(2.2), samplesIn(2.2) + loopSamples};
    const Channel output = renderMono(settings, tones({440}, 3));
    for (const double seconds : {1.0, 2.5})
        CHECK(centsBetween(frequencyHz(part(output, samplesIn(seconds * settings.timeRatio), samplesIn(0.3))),
                           shifted(440, settings.pitchSemitones)) < 2);
}

TEST_CASE("A loop of one cycle is seamless where its length must be rounded") {
    auto settings = stretchBy(GENERATE(1.0, 1.3), GENERATE(1, -5));
    settings.loop = GENERATE(Loop{0, 100}, Loop{20000, 20100});
    CAPTURE(settings.timeRatio, settings.pitchSemitones, settings.loop->startFrame);
    const Channel rounds = playedRound(settings, tones({rateHz / 100}, 0.7), samplesIn(0.5));
    // Half a sample in a cycle of 94 is 9.2 cents.
    CHECK(centsBetween(frequencyHz(rounds), shifted(rateHz / 100, settings.pitchSemitones)) < 9.2);
    CHECK(peak(part(difference(rounds, 4), 10, samplesIn(0.4))) < 0.003);
}

TEST_CASE("A loop that is empty or starts before the input is refused") {
    RenderSettings settings;
    settings.loop = GENERATE(Loop{5, 5}, Loop{-1, 9}, Loop{9, 2});
    CHECK_THROWS_WITH(renderMono(settings, Channel(10)), Catch::Contains("the loop from frame"));
}
