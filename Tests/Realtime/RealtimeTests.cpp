#include "Conversion/AllocationCount.h"
#include "Engine/Signals.h"

#include <lapse/Realtime.h>

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <random>
#include <utility>

using namespace lapse;
using namespace lapse::signals;

namespace {

constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();

/// Pointers to each channel from a sample on.
struct From {
    From(Audio& audio, std::int64_t sample) {
        for (std::size_t channel = 0; channel < audio.size(); ++channel)
            pointers.at(channel) = audio[channel].data() + std::min(sample, std::ssize(audio[channel]));
    }
    operator float* const*() const { return pointers.data(); }
    std::array<float*, 2> pointers{};
};

struct Change {
    double speed = 1, pitchSemitones = 0;
    Tone tone{};
};
using Changes = std::map<std::int64_t, Change>; ///< by output sample

/// Cuts `length` samples into blocks of the given sizes, and also at each change.
void inBlocks(std::int64_t length, const std::vector<int>& blocks, const Changes& changes,
              const std::function<void(const Change&, std::int64_t first, std::int64_t count)>& action) {
    for (std::int64_t done = 0, block = 0; done < length; ++block) {
        const auto next = changes.upper_bound(done);
        const std::int64_t end = std::min({done + blocks[block % std::ssize(blocks)], length,
                                           next == changes.end() ? length : next->first});
        action(std::prev(next)->second, done, end - done);
        done = end;
    }
}

Audio shift(Shifter& shifter, Audio audio, const Changes& changes, const std::vector<int>& blocks = {300}) {
    inBlocks(std::ssize(audio[0]), blocks, changes, [&](const Change& change, auto first, auto count) {
        shifter.setPitchSemitones(change.pitchSemitones);
        shifter.setTone(change.tone);
        shifter.process(From(audio, first), From(audio, first), count);
    });
    return audio;
}

struct Played {
    Audio output;
    std::int64_t readSamples = 0, playedSamples = 0;
};

/// Starts at `place`, if there is one, and supplies what the stretcher asks for until the input runs out.
Played play(Stretcher& stretcher, Audio input, std::optional<std::int64_t> place, std::int64_t length,
            const Changes& changes, const std::vector<int>& blocks = {300}) {
    Played result{Audio(input.size(), Channel(length))};
    const auto apply = [&](const Change& change) {
        stretcher.setSpeed(change.speed);
        stretcher.setPitchSemitones(change.pitchSemitones);
        stretcher.setTone(change.tone);
    };
    const auto take = [&](std::int64_t wanted) {
        const std::int64_t samples = std::min(wanted, std::ssize(input[0]) - result.readSamples);
        result.readSamples += samples;
        return samples;
    };
    if (place) {
        apply(changes.at(0));
        stretcher.start(From(input, 0), take(*place + stretcher.preRollSamples()), *place);
    }
    inBlocks(length, blocks, changes, [&](const Change& change, auto first, auto count) {
        apply(change);
        const From next(input, result.readSamples);
        result.playedSamples += stretcher.process(next, take(stretcher.inputSamplesFor(count)),
                                                  From(result.output, first), count);
    });
    return result;
}

Audio drumsAndTones(double seconds) {
    Audio audio{tones({110, 1234}, seconds), noise(samplesIn(seconds), 0.02, 1)};
    for (int place = 3000; place < samplesIn(seconds); place += 7001)
        addAt(audio[1], snare(place), place);
    return audio;
}

/// Everything changes, through its whole range, sometimes at each of many samples in a row.
Changes wildChanges(std::int64_t length, std::uint32_t seed) {
    std::mt19937 random(seed);
    const auto between = [&](double least, double most) {
        return least + (most - least) * static_cast<double>(random() % 1001) / 1000;
    };
    Changes changes;
    for (std::int64_t sample = 0; sample < length; sample += 1 + random() % 2500) {
        Change change{std::array{0.0, 0.002, 1.0, between(0, 2), between(0, 2), 10.0}[random() % 6],
                      random() % 4 == 0 ? 0 : between(-24, 24),
                      {random() % 2 == 0, between(-5, 5), between(0, 1), static_cast<int>(between(8, 64)),
                       random() % 5 == 0, static_cast<MdctWindow>(random() % 4),
                       static_cast<DftWindow>(random() % 4)}};
        changes[sample] = change;
        for (int run = changes.size() == 5 ? 4000 : 0; run > 0; --run) {
            change.speed = between(0, 2);
            changes[++sample] = change;
        }
    }
    return changes;
}

const std::vector<std::vector<int>> blockPatterns{{0, 1}, {37}, {1 << 30}, {2999, 0, 5, 256, 257}};

} // namespace

TEST_CASE("A neutral shifter is a delay of its latency, and its tail is that long") {
    Shifter shifter({rateHz, 2, GENERATE(from_range(everyQuality))});
    const Audio input = drumsAndTones(0.6);
    Audio output = shift(shifter, input, {{0, {}}});
    const int length = samplesIn(0.6), latency = shifter.latencySamples();
    for (Channel& channel : output)
        channel.resize(length + latency + 500);
    CHECK(shifter.flush(From(output, length), 100) == 100);
    CHECK(shifter.flush(From(output, length + 100), latency + 400) == latency - 100);
    CHECK(shifter.flush(From(output, length + latency), 500) == 0);
    for (const int channel : {0, 1})
        CHECK(nullDepthDb(input[channel], part(output[channel], latency, length)) > 65);
}

TEST_CASE("A shifted impulse comes out at the latency") {
    const auto [quality, mostMs] = GENERATE(table<Quality, int>(
        {{Quality::instant, 5}, {Quality::live, 10}, {Quality::balanced, 85}, {Quality::studio, 200}}));
    const double semitones = GENERATE(-24, 5, 24);
    CAPTURE(quality, semitones);
    Shifter shifter({48000, 1, quality});
    const int latency = shifter.latencySamples();
    CHECK(latency <= mostMs * 48);
    Channel input(3 * latency);
    input[latency] = 1;
    const Channel output = shift(shifter, {input}, {{0, {.pitchSemitones = semitones}}})[0];
    CHECK(peakSample(output, 0, std::ssize(output)) == Approx(2 * latency).margin(2));
}

TEST_CASE("The shifter is in tune before and after a change") {
    Shifter shifter({rateHz, 1, GENERATE(from_range(everyQuality))});
    const Channel output = shift(shifter, {tones({440}, 1.6)},
                                 {{0, {.pitchSemitones = 7}}, {samplesIn(0.8), {.pitchSemitones = -3.5}}})[0];
    const auto hzFrom = [&](double seconds) {
        return frequencyHz(part(output, samplesIn(seconds), samplesIn(0.4)));
    };
    CHECK(std::abs(centsBetween(hzFrom(0.4), shifted(440, 7))) < 1);
    CHECK(std::abs(centsBetween(hzFrom(1.1), shifted(440, -3.5))) < 1);
}

TEST_CASE("The stretcher is in tune and keeps its level at any speed") {
    Stretcher stretcher({rateHz, 1, GENERATE(from_range(everyQuality))});
    const double speed = GENERATE(0.0, 0.001, 0.3, 1.7, 10.0);
    CAPTURE(stretcher.inputLatencySamples(), speed);
    const Channel output =
        play(stretcher, {tones({440}, 2 + speed)}, samplesIn(0.5), samplesIn(0.5), {{0, {speed, 4}}})
            .output[0];
    // Near a freeze the vocoder scatters the phases on purpose, so a short measurement wanders.
    CHECK(std::abs(centsBetween(frequencyHz(middleHalf(output)), shifted(440, 4))) < (speed < 0.1 ? 4 : 0.1));
    CHECK(amplitudeAt(middleHalf(output), shifted(440, 4)) == Approx(0.2).epsilon(0.05));
    CHECK(peak(part(output, 0, 100)) == Approx(0.2).epsilon(0.1));
}

TEST_CASE("A start at a place has no gap, whatever was playing") {
    const StreamSettings settings{rateHz, 2, GENERATE(from_range(everyQuality))};
    const int place = GENERATE(0, 5555), length = 4000;
    Audio input = drumsAndTones(0.8);

    Stretcher stretcher(settings);
    play(stretcher, input, 999, length, {{0, {2, 5}}});
    const Audio stretched = play(stretcher, input, place, length, {{0, {}}}).output;
    CHECK(stretcher.positionSamples() == place + length);

    Shifter shifter(settings);
    Audio delayed = shift(shifter, input, {{0, {}}});
    shifter.start(From(input, 0), place + shifter.latencySamples(), place);
    shifter.process(From(input, place + shifter.latencySamples()), From(delayed, 0), length);

    for (const int samples : {64, length}) {
        CHECK(nullDepthDb(part(input[0], place, samples), part(stretched[0], 0, samples)) > 60);
        CHECK(nullDepthDb(part(input[0], place, samples), part(delayed[0], 0, samples)) > 60);
    }
}

TEST_CASE("Clicks come out where the integral of the speed and the two latencies put them") {
    Stretcher stretcher({rateHz, 1, GENERATE(from_range(everyQuality))});
    const bool started = GENERATE(false, true);
    const double firstSpeed = GENERATE(0.5, 2), secondSpeed = 1.5 / firstSpeed;
    CAPTURE(stretcher.inputLatencySamples(), started, firstSpeed);
    const double inputLatency = stretcher.inputLatencySamples(),
                 outputLatency = stretcher.outputLatencySamples();

    // The change is heard midway between two clicks.
    const double delay = started ? 0 : inputLatency / firstSpeed + outputLatency;
    const std::int64_t change = std::llround(delay + 18000 / firstSpeed - outputLatency);
    const double heard = static_cast<double>(change) + outputLatency,
                 heardPlace = (heard - delay) * firstSpeed;
    const std::array landings{delay + 6000 / firstSpeed, heard + (30000 - heardPlace) / secondSpeed};
    Channel input(40000);
    input[6000] = input[30000] = 1;
    const Played played = play(stretcher, {input}, started ? std::optional(0) : std::nullopt, 80000,
                               {{0, {firstSpeed}}, {change, {secondSpeed}}});
    for (const double landing : landings)
        CHECK(peakSample(played.output[0], std::llround(landing) - 2000, 4000) == Approx(landing).margin(3));
    CHECK(played.playedSamples == Approx(heard + (40000 - heardPlace) / secondSpeed).margin(0.51));
}

TEST_CASE("The input taken and the position follow the integral of the speed") {
    Stretcher stretcher({rateHz, 1, GENERATE(from_range(everyQuality))});
    Audio input{noise(3000, 0.1, 1)}, output{Channel(300)};
    std::vector<double> integral{0};
    std::int64_t taken = 0;
    inBlocks(30000, {299, 1, 64}, wildChanges(30000, 3), [&](const Change& change, auto first, auto count) {
        stretcher.setSpeed(change.speed);
        const std::int64_t samples = stretcher.inputSamplesFor(count);
        stretcher.process(From(input, 0), samples, From(output, 0), count);
        taken += samples;
        for (int n = 0; n < count; ++n)
            integral.push_back(integral.back() + change.speed);
        REQUIRE(std::abs(static_cast<double>(taken) - integral.back()) < 0.501);
        if (const auto heard = first + count - stretcher.outputLatencySamples(); heard >= 0)
            REQUIRE(std::abs(stretcher.positionSamples() + stretcher.inputLatencySamples() -
                             integral[heard]) < 0.001);
    });
}

TEST_CASE("A stretcher's output is as long as the renderer's, even for an input shorter than the pre-roll") {
    Stretcher stretcher({rateHz, 1, GENERATE(from_range(everyQuality))});
    for (const int length : {0, 1, 101, 15001})
        for (const double speed : {0.8, 7.0})
            CHECK(
                play(stretcher, {noise(length, 0.1, 1)}, 0, 2 * length + 99, {{0, {speed}}}).playedSamples ==
                outputFrameFor(stretchBy(1 / speed), length));
}

TEST_CASE("At a steady speed a stretcher sounds as the renderer does") {
    const Quality quality = GENERATE(from_range(everyQuality));
    const double speed = GENERATE(0.5, 2);
    CAPTURE(quality, speed);
    const Audio input = drumsAndTones(1.2);
    const Audio rendered = render(stretchBy(1 / speed, 2, quality), input);
    const auto length = static_cast<std::int64_t>(samplesIn(0.7) / speed);
    Stretcher stretcher({rateHz, 2, quality});
    const Audio played = play(stretcher, input, 0, length, {{0, {speed, 2}}}).output;
    CHECK(nullDepthDb(part(rendered[1], 0, length), played[1]) > 100);
}

TEST_CASE("Neither the block size nor an earlier run changes a sample") {
    const StreamSettings settings{rateHz, 2, GENERATE(from_range(everyQuality))};
    const Changes changes = wildChanges(25000, 1);
    const Audio brief = drumsAndTones(25000 / rateHz), input = drumsAndTones(3);
    Shifter shifter(settings);
    Stretcher stretcher(settings);
    const Audio shiftedOnce = shift(shifter, brief, changes);
    const Played once = play(stretcher, input, 100, 25000, changes);
    REQUIRE(energy(shiftedOnce[1]) > 1);
    REQUIRE(energy(once.output[1]) > 1);
    for (const std::vector<int>& blocks : blockPatterns) {
        CAPTURE(settings.quality, blocks);
        shifter.reset();
        CHECK((shift(shifter, brief, changes, blocks) == shiftedOnce));
        const Played again = play(stretcher, input, 100, 25000, changes, blocks);
        CHECK((again.output == once.output));
        CHECK(again.readSamples == once.readSamples);
    }
}

TEST_CASE("A tone reaches the sound") {
    const auto balanceWith = [](const Tone& tone) {
        Channel vowel(samplesIn(0.6));
        for (int harmonic = 1; harmonic < 30; ++harmonic)
            addAt(vowel, tones({100.0 * harmonic}, 0.6, 0.1 / (1 + std::pow((harmonic - 10) / 2.0, 2))), 0);
        Shifter shifter({rateHz, 1, Quality::balanced});
        const Channel output = shift(shifter, {vowel}, {{0, {1, 12, tone}}})[0];
        return amplitudeAt(middleHalf(output), 1000) / amplitudeAt(middleHalf(output), 2000);
    };
    CHECK(balanceWith({}) < 0.3);
    CHECK(balanceWith({.preserveFormants = true}) > 3);
}

TEST_CASE("Bad values are clamped or ignored, and bad settings are refused") {
    CHECK_THROWS_WITH(Shifter({.channels = 0}), Catch::Contains("channels"));
    CHECK_THROWS_WITH(Stretcher({.sampleRateHz = notANumber}), Catch::Contains("sample rate"));
    CHECK_THROWS_WITH(Stretcher({.quality = static_cast<Quality>(4)}), Catch::Contains("quality"));

    const Change wild{infinity, -99, {true, notANumber, 7, -1, false, MdctWindow{9}, DftWindow{9}}};
    const Change tamed{10, -24, {true, 0, 1, 1}};
    Stretcher stretcher({rateHz, 2, GENERATE(from_range(everyQuality))});
    Audio input = drumsAndTones(2);
    input[0][777] = 0;
    const Audio expected = play(stretcher, input, 0, 6000, {{0, tamed}, {4000, {0, -24, tamed.tone}}}).output;
    input[0][777] = std::numeric_limits<float>::infinity();
    const Changes changes{
        {0, wild}, {2000, {notANumber, notANumber, wild.tone}}, {4000, {-1, -infinity, wild.tone}}};
    CHECK((play(stretcher, input, 0, 6000, changes).output == expected));
    CHECK(allFinite(expected[0]));

    CHECK((stretcher.setSpeed(10) && stretcher.setPitchSemitones(24) && stretcher.setTone(tamed.tone)));
    CHECK_FALSE((stretcher.setSpeed(10.1) || stretcher.setPitchSemitones(notANumber) ||
                 stretcher.setTone(wild.tone)));
    CHECK(stretcher.inputSamplesFor(-5) == 0);
    CHECK(stretcher.process(nullptr, -5, nullptr, -5) == 0);
}

TEST_CASE("Nothing allocates after construction") {
    const StreamSettings settings{GENERATE(8000.0, 96000.0), 2, GENERATE(from_range(everyQuality))};
    Changes changes = wildChanges(20000, 2);
    changes[15000] = {notANumber, infinity, {true, 99, notANumber, 9999, false, MdctWindow{9}, DftWindow{9}}};
    Audio input = drumsAndTones(2), output = input;
    const long beforeConstruction = conversion::allocationCount();
    Shifter shifter(settings);
    Stretcher stretcher(settings);
    const long before = conversion::allocationCount();

    shifter.start(From(input, 0), 20000, 100);
    stretcher.start(From(input, 0), 20000, 100);
    std::int64_t done = 0;
    for (const auto& [sample, change] : changes) {
        const std::int64_t samples = sample - std::exchange(done, sample);
        shifter.process(From(input, sample), From(output, 0), samples);
        stretcher.process(From(input, sample), stretcher.inputSamplesFor(samples), From(output, 0), samples);
        shifter.setPitchSemitones(change.pitchSemitones);
        shifter.setTone(change.tone);
        stretcher.setSpeed(change.speed);
        stretcher.setPitchSemitones(change.pitchSemitones);
        stretcher.setTone(change.tone);
    }
    shifter.flush(From(output, 0), 5000);
    stretcher.flush(From(output, 0), 5000);
    shifter.reset();
    stretcher.reset();

    const long after = conversion::allocationCount();
    CHECK(before > beforeConstruction);
    CHECK(after == before);
}
