#include "Conversion/AllocationCount.h"
#include "Engine/LiveRun.h"

#include <catch2/catch.hpp>

#include <cmath>
#include <limits>
#include <random>

using namespace lapse;
using namespace lapse::signals;

namespace {

/// Two notes each for the left, the middle and the right. The lowest three are closer than a main frame
/// resolves.
struct Trio {
    std::vector<double> leftHz{147, 1760}, middleHz{220, 1320}, rightHz{185, 2500};

    [[nodiscard]] Audio mix(double seconds) const {
        Audio stereo{tones(leftHz, seconds), tones(rightHz, seconds)};
        for (Channel& channel : stereo)
            addAt(channel, tones(middleHz, seconds), 0);
        return stereo;
    }
};

/// Of each tone, against the level that `tones` gives it.
std::vector<double> toneLevelsDb(const Channel& channel, const std::vector<double>& hz,
                                 double semitones = 0) {
    std::vector<double> levels;
    for (const double partial : allShifted(hz, semitones))
        levels.push_back(2 * decibels(amplitudeAt(middleHalf(channel), partial) / 0.2));
    return levels;
}

bool areKept(const std::vector<double>& levelsDb) {
    UNSCOPED_INFO(Catch::Detail::stringify(levelsDb));
    return std::ranges::all_of(levelsDb, [](double level) { return std::abs(level) < 1; });
}

bool areGone(const std::vector<double>& levelsDb) {
    UNSCOPED_INFO(Catch::Detail::stringify(levelsDb));
    return std::ranges::all_of(levelsDb, [](double level) { return level < -25; });
}

Audio isolated(const RenderSettings& settings, const Audio& input, const Isolation& isolation,
               const Voices& voices = {}) {
    return render(settings, input, {4096}, isolation, voices);
}

/// Steps through every part, and through bands that take and leave a tone of 330 Hz.
Isolation restlessIsolation(double seconds) {
    const auto step = static_cast<int>(seconds * 13);
    return {.part = static_cast<Part>(step * step / 3 % 5),
            .lowHz = step % 4 == 1 ? 600.0 : 0.0,
            .highHz = step % 7 == 3 ? 100 + 3000 * seconds : 1e6,
            .sparesBass = step % 2 == 0};
}

} // namespace

TEST_CASE("Each part keeps its own notes in their place and loses the others") {
    const auto [timeRatio, semitones] = GENERATE(table<double, double>({{1, 0}, {1.6, 0}, {0.8, -4}}));
    const auto settings = stretchBy(timeRatio, semitones, GENERATE(from_range(everyQuality)));
    CAPTURE(timeRatio, semitones, settings.quality);
    const Trio trio;
    const auto check = [&](Part part, int channel, const std::array<bool, 3>& kept, const Audio& output) {
        CAPTURE(part, channel);
        const std::array places{trio.leftHz, trio.middleHz, trio.rightHz};
        for (std::size_t place = 0; place < places.size(); ++place)
            CHECK((kept[place] ? areKept : areGone)(
                toneLevelsDb(output[channel], places[place], settings.pitchSemitones)));
    };
    for (const Part part : {Part::left, Part::right, Part::middle, Part::sides}) {
        const Audio output = isolated(settings, trio.mix(1.2), {.part = part});
        if (part == Part::sides) {
            check(part, 0, {true, false, false}, output);
            check(part, 1, {false, false, true}, output);
        } else {
            check(part, 0, {part == Part::left, true, part == Part::right}, output);
            CHECK(nullDepthDb(output[0], output[1]) > 100);
        }
    }
}

TEST_CASE("With one side empty the middle comes out even from under the same frequencies") {
    const auto settings = stretchBy(1, 0, GENERATE(from_range(everyQuality)));
    const int side = GENERATE(0, 1);
    CAPTURE(settings.quality, side);
    const Channel panned = noise(samplesIn(1), 0.1, 1), centred = noise(samplesIn(1), 0.1, 2);
    Audio input{centred, centred};
    addAt(input[side], panned, 0);
    const Audio sides = isolated(settings, input, {.part = Part::sides});
    CHECK(nullDepthDb(middleHalf(panned), middleHalf(sides[side])) > 25);
    CHECK(decibels(energy(middleHalf(sides[1 - side])) / energy(middleHalf(centred))) < -25);
    CHECK(nullDepthDb(middleHalf(centred), middleHalf(isolated(settings, input, {.part = Part::middle})[0])) >
          20);
}

TEST_CASE("Sides that share every frequency keep their level and their width") {
    const auto settings = stretchBy(1, 0, GENERATE(from_range(everyQuality)));
    CAPTURE(settings.quality);
    const Audio input{noise(samplesIn(1.5), 0.1, 1), noise(samplesIn(1.5), 0.1, 2)};
    const Audio output = isolated(settings, input, {.part = Part::sides});
    for (int channel = 0; channel < 2; ++channel)
        CHECK(std::abs(decibels(energy(middleHalf(output[channel])) / energy(middleHalf(input[channel])))) <
              1);
    CHECK(std::abs(correlation(output)) < 0.25);
}

TEST_CASE("Neither attacks nor formants nor voices bring the middle back") {
    auto settings = stretchBy(1.5, 3, GENERATE(from_range(everyQuality)));
    settings.tone.preserveFormants = GENERATE(false, true);
    CAPTURE(settings.quality, settings.tone.preserveFormants);
    Channel centred = tones({220, 440, 660}, 1, 0.1);
    for (int place = 3000; place < samplesIn(1); place += 9001)
        addAt(centred, snare(place), place);
    Audio input{centred, centred};
    addAt(input[0], tones({1000, 3100}, 1), 0);
    const Audio output = isolated(settings, input, {.part = Part::sides}, {.extra = {{{-12, 0}}}});
    CHECK(decibels(energy(middleHalf(output[1])) / (1.5 * energy(middleHalf(centred)))) < -25);
    CHECK(energy(middleHalf(output[0])) > energy(middleHalf(centred)));
    for (const double semitones : {3, -12})
        CHECK(areGone(toneLevelsDb(output[0], {220, 440, 660}, semitones)));
}

TEST_CASE("The bass in the middle can be spared") {
    const auto settings = stretchBy(GENERATE(1.0, 1.4), 0, GENERATE(from_range(everyQuality)));
    const Channel centred = tones({41, 98, 220}, 1);
    for (const Channel& channel :
         isolated(settings, {centred, centred}, {.part = Part::sides, .sparesBass = true})) {
        CHECK(areKept(toneLevelsDb(channel, {41, 98})));
        CHECK(areGone(toneLevelsDb(channel, {220})));
    }
}

TEST_CASE("The band is in the input's frequencies, on any number of channels") {
    const auto [timeRatio, semitones, channels] =
        GENERATE(table<double, double, int>({{1, 0, 1}, {1.5, 7, 2}, {1, -12, 3}}));
    const auto settings = stretchBy(timeRatio, semitones, GENERATE(from_range(everyQuality)));
    CAPTURE(timeRatio, semitones, settings.quality);
    const Audio input(channels, tones({80, 230, 370, 2700, 3400, 6000}, 1));
    const Channel output = isolated(settings, input, {.lowHz = 300, .highHz = 3000}).back();
    CHECK(areKept(toneLevelsDb(output, {370, 2700}, semitones)));
    CHECK(areGone(toneLevelsDb(output, {80, 230, 3400, 6000}, semitones)));
}

TEST_CASE("Keeping the formants does not hold the band's edges back") {
    auto settings = stretchBy(1, GENERATE(-7, 7));
    settings.tone.preserveFormants = true;
    std::vector<double> harmonics;
    for (int harmonic = 1; harmonic <= 50; ++harmonic)
        harmonics.push_back(200.0 * harmonic);
    const Audio input{tones(harmonics, 1, 0.02)};
    const Channel whole = isolated(settings, input, {}).front();
    const Channel banded = isolated(settings, input, {.lowHz = 1100, .highHz = 2900}).front();
    const auto gainsDb = [&](const std::vector<double>& hz) {
        std::vector<double> gains = toneLevelsDb(banded, hz, settings.pitchSemitones);
        std::ranges::transform(gains, toneLevelsDb(whole, hz, settings.pitchSemitones), gains.begin(),
                               std::minus());
        return gains;
    };
    CHECK(areKept(gainsDb({1200, 1400, 2400, 2600})));
    CHECK(areGone(gainsDb({800, 1000, 3200, 3600})));
}

TEST_CASE("An isolated loop joins itself, and plays on past its end, without a click") {
    const Isolation isolation =
        GENERATE(Isolation{.part = Part::sides}, Isolation{.part = Part::middle}, Isolation{.highHz = 300});
    auto settings = stretchBy(1.3, 0, GENERATE(Quality::studio, Quality::live));
    settings.loop = GENERATE(Loop{0, 44100}, Loop{9000, 53100});
    CAPTURE(isolation.part, settings.quality, settings.loop->startFrame);
    // So many partials that no prediction follows them, each with whole cycles in the loop.
    std::mt19937 random(1);
    std::array<std::vector<double>, 3> hz;
    for (int partial = 0; partial < 90; ++partial)
        hz[partial % 3].push_back(static_cast<double>(60 + random() % 600));
    Audio input = Trio{hz[0], hz[1], hz[2]}.mix(1.5);
    for (Channel& channel : input)
        channel.resize(settings.loop->endFrame + settings.loop->startFrame);

    const Audio whole = isolated(settings, input, isolation);
    CHECK((render(settings, input, {1, 333, 70}, isolation) == whole));
    const Channel& output = whole.front();
    const std::int64_t start = outputFrameFor(settings, settings.loop->startFrame),
                       end = outputFrameFor(settings, settings.loop->endFrame);
    Channel joined(output.begin() + end - 500, output.begin() + end);
    joined.insert(joined.end(), output.begin() + start, output.begin() + start + 500);
    // A step of 1/1000 of the peak would give this.
    const double bound = 0.003 * peak(output);
    CHECK(peak(part(difference(joined, 4), 10, 980)) < bound);
    if (start > 0)
        CHECK(peak(part(difference(output, 4), end - 500, 1000)) < bound);
}

TEST_CASE("The isolation changes without a click, playing, shifted or frozen") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    const auto [semitones, freezes] = GENERATE(table<double, bool>({{0, false}, {3, false}, {0, true}}));
    CAPTURE(run.setup.quality, semitones, freezes);
    run.toneAt = [](double) { return Tone{.mdctWindow = MdctWindow::kbd6}; };
    run.bend = [&run, semitones = semitones, freezes = freezes](double seconds, engine::Cue& cue) {
        cue.pitchSemitones = semitones;
        if (freezes && seconds > 0.4)
            cue = {.tapeSample = 0.4 * rateHz - run.latency, .speed = 0};
    };
    run.isolationAt = [](double seconds) {
        return seconds < 1.5 ? restlessIsolation(seconds) : Isolation{.part = Part::right};
    };
    Audio input(2, tones({330}, 1.9, 0.4));
    addAt(input[0], tones({520}, 1.9), 0);
    for (const Channel& channel : run.play(input, {64})) {
        CHECK(clickLevel(channel) < 0.002);
        const auto last = part(channel, samplesIn(1.75), samplesIn(0.15));
        CHECK(amplitudeAt(last, shifted(330, semitones)) == Approx(0.4).epsilon(0.05));
        CHECK(amplitudeAt(last, shifted(520, semitones)) < 0.004);
    }
}

TEST_CASE("Changing the isolation allocates nothing, and no value of it breaks the sound") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    run.setup.voices = 2;
    run.bend = [](double, engine::Cue& cue) { cue.voices[0] = {7, 1, 0}; };
    constexpr double nan = std::numeric_limits<double>::quiet_NaN(),
                     infinity = std::numeric_limits<double>::infinity();
    const std::array odd{Isolation{Part::sides, nan, nan}, Isolation{static_cast<Part>(9), -1, 1e300},
                         Isolation{Part::middle, infinity, -infinity}, Isolation{Part::left, 500, 1e-300}};
    long firstCount = 0, lastCount = 0;
    run.isolationAt = [&](double seconds) {
        (seconds == 0 ? firstCount : lastCount) = conversion::allocationCount();
        return seconds < 0.6 ? restlessIsolation(seconds)
                             : odd[static_cast<std::size_t>(seconds * 15) % odd.size()];
    };
    const int channels = GENERATE(1, 2);
    Audio input{noise(samplesIn(1), 1e6, 1), tones({330}, 1)};
    input.resize(channels);
    for (const Channel& channel : run.play(input, {64}))
        CHECK(allFinite(channel));
    CHECK(lastCount == firstCount);
}

TEST_CASE("On one channel the stretcher ignores a part, and the renderer refuses it") {
    const Audio mono{noise(samplesIn(0.3), 0.1, 1)};
    LiveRun run(Quality::balanced);
    const Audio plain = run.play(mono);
    run.isolationAt = [](double) { return Isolation{.part = Part::sides}; };
    CHECK((run.play(mono) == plain));

    using Catch::Contains;
    CHECK_THROWS_WITH(isolated({}, mono, {.part = Part::sides}), Contains("'sides' needs 2 channels, not 1"));
    CHECK_THROWS_WITH(isolated({}, Audio(6, mono[0]), {.part = Part::left}), Contains("not 6"));
    CHECK_THROWS_WITH(isolated({}, mono, {.lowHz = 22050}), Contains("low end"));
    CHECK_THROWS_WITH(isolated({}, mono, {.lowHz = -1}), Contains("low end"));
    CHECK_THROWS_WITH(isolated({}, mono, {.lowHz = 300, .highHz = 300}), Contains("high end"));
    CHECK_THROWS_WITH(isolated({}, mono, {.highHz = std::nan("")}), Contains("high end"));
}
