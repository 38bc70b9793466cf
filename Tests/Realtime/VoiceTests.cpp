#include "Conversion/AllocationCount.h"
#include "Engine/Signals.h"

#include <lapse/Realtime.h>
#include <lapse/lapse.h>

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>
#include <functional>

using namespace lapse;
using namespace lapse::signals;

namespace {

// What callers of the first release rely on.
static_assert(qualityNames.size() == 3 && LAPSE_QUALITY_STUDIO == 2 && LAPSE_DFT_WINDOW == 8);

const Voices chord{-3, {{{-12, -6, -1}, {7, 0, 0.5}, {16, -12, 0}}}};

/// Shifts stereo audio in place.
Audio inBlocksOf(int blockSamples, Shifter& shifter, Audio audio,
                 const std::function<void(int)>& before = {}) {
    const auto length = static_cast<int>(audio[0].size());
    for (int done = 0; done < length; done += blockSamples) {
        if (before)
            before(done);
        const std::array block{&audio[0][done], &audio[1][done]};
        shifter.process(block.data(), block.data(), std::min(blockSamples, length - done));
    }
    return audio;
}

/// For 440 Hz at an amplitude of 0.2, with the main voice 4 semitones up.
void checkChord(const Audio& output) {
    const auto levelDb = [&](int channel, double semitones) {
        return decibels(std::pow(amplitudeAt(middleHalf(output[channel]), shifted(440, semitones)) / 0.2, 2));
    };
    for (const int channel : {0, 1}) {
        CHECK(levelDb(channel, 4) == Approx(-3).margin(0.7));
        CHECK(levelDb(channel, 16) == Approx(-12).margin(0.7));
    }
    // A pan keeps the power.
    CHECK(levelDb(0, -12) == Approx(-3).margin(0.7));
    CHECK(levelDb(1, -12) < -50);
    CHECK(levelDb(1, 7) == Approx(2.3).margin(0.7));
    CHECK(levelDb(0, 7) == Approx(-5.3).margin(0.7));
}

class ToneSource final : public AudioSource {
public:
    std::size_t read(std::span<float> interleaved) override {
        const std::size_t samples = std::min(interleaved.size() / 2, tone_.size() - done_);
        for (std::size_t value = 0; value < 2 * samples; ++value)
            interleaved[value] = tone_[done_ + value / 2];
        done_ += samples;
        return samples;
    }

private:
    Channel tone_ = tones({440}, 1);
    std::size_t done_ = 0;
};

Quality anyQuality() {
    return static_cast<Quality>(GENERATE(range<std::size_t>(0, allQualityNames.size())));
}

} // namespace

TEST_CASE("Each of a shifter's voices has its own pitch, level and pan") {
    Shifter shifter({rateHz, 2, anyQuality()});
    const int latency = shifter.latencySamples();
    shifter.setPitchSemitones(4);
    CHECK(shifter.setVoices(chord));
    checkChord(inBlocksOf(300, shifter, Audio(2, tones({440}, 1))));
    CHECK(shifter.latencySamples() == latency);
}

TEST_CASE("A stretcher has the same voices at another speed") {
    Stretcher stretcher({rateHz, 2, anyQuality()});
    stretcher.setSpeed(0.8);
    stretcher.setPitchSemitones(4);
    stretcher.setVoices(chord);
    const Channel input = tones({440}, 1);
    Audio output(2, Channel(input.size()));
    stretcher.process(std::array{input.data(), input.data()}.data(), std::ssize(input),
                      std::array{output[0].data(), output[1].data()}.data(), std::ssize(input));
    checkChord(output);
}

TEST_CASE("A renderer has the same voices, and refuses one that is out of range") {
    const RenderSettings settings = stretchBy(1.5, 4, anyQuality());
    ToneSource source;
    Renderer renderer(settings, chord, source);
    Audio output(2);
    for (std::array<float, 2> sample{}; renderer.read(sample) > 0;)
        for (const int channel : {0, 1})
            output[channel].push_back(sample[channel]);
    CHECK(std::ssize(output[0]) == samplesIn(1.5));
    checkChord(output);

    CHECK_THROWS_WITH(Renderer(settings, {.mainLevelDb = 7}, source), Catch::Contains("main voice's level"));
    CHECK_THROWS_WITH(Renderer(settings, {0, {{{}, {0, 0, std::nan("")}}}}, source),
                      Catch::Contains("voice 3's pan must be from -1 to 1"));
}

TEST_CASE("Voices come and go without a click or an allocation, the same at any block size") {
    const Quality quality = anyQuality();
    CAPTURE(quality);
    const auto playedIn = [&](int blockSamples) {
        Shifter shifter({rateHz, 2, quality});
        long first = -1, last = 0;
        Audio output = inBlocksOf(blockSamples, shifter, Audio(2, tones({220}, 1.6)), [&](int sample) {
            last = conversion::allocationCount();
            first = sample == 0 ? last : first;
            shifter.setVoices(sample / 14000 % 2 == 1 ? Voices{-60, chord.extra} : Voices{});
        });
        CHECK(last == first);
        return output;
    };
    const Audio output = playedIn(2000);
    CHECK((output == playedIn(7)));
    // A step of 1/1000 of full scale would give 0.01.
    for (const Channel& channel : output)
        CHECK(peak(part(difference(channel, 6), 13000, 55000)) < 0.01);
}

TEST_CASE("A voice that was panned while it was off comes in") {
    Shifter shifter({rateHz, 2, anyQuality()});
    const Audio output = inBlocksOf(100, shifter, Audio(2, tones({440}, 1.5)), [&](int sample) {
        const bool on = sample >= 5000;
        shifter.setVoices({0, {{{7, on ? 0.0 : -60.0, on ? 0 : sample / 5000.0}}}});
    });
    CHECK(amplitudeAt(middleHalf(output[0]), shifted(440, 7)) == Approx(0.2).margin(0.02));
}

TEST_CASE("Voices out of range are clamped, and a NaN is ignored") {
    const auto playedWith = [](const Voices& voices, bool isTaken) {
        Shifter shifter({rateHz, 2, Quality::live});
        shifter.setVoices(chord);
        CHECK(shifter.setVoices(voices) == isTaken);
        return inBlocksOf(300, shifter, Audio(2, tones({440}, 0.2)));
    };
    CHECK((playedWith({-HUGE_VAL, {{{30, 9, -2}, {std::nan(""), 0, 0}}}}, false) ==
           playedWith({-60, {{{24, 6, -1}, {7, 0, 0}}}}, true)));
}

TEST_CASE("The C interface has the same voices, and Instant") {
    lapse_shifter* shifter = nullptr;
    REQUIRE(lapse_shifter_create(&shifter, rateHz, 2, LAPSE_QUALITY_INSTANT) == LAPSE_OK);
    const std::vector<std::pair<int, double>> settings{
        {LAPSE_VOICE_1_LEVEL_DB, -3}, {LAPSE_VOICE_2_PITCH_SEMITONES, -12}, {LAPSE_VOICE_2_LEVEL_DB, -6},
        {LAPSE_VOICE_2_PAN, -1},      {LAPSE_VOICE_3_PITCH_SEMITONES, 7},   {LAPSE_VOICE_3_LEVEL_DB, 0},
        {LAPSE_VOICE_3_PAN, 0.5},     {LAPSE_VOICE_4_PITCH_SEMITONES, 16},  {LAPSE_VOICE_4_LEVEL_DB, -12},
        {LAPSE_VOICE_4_PAN, 0}};
    for (const auto& [parameter, value] : settings) {
        CHECK(lapse_shifter_set(shifter, parameter, 99) == LAPSE_ERROR_RANGE);
        CHECK(lapse_shifter_set(shifter, parameter, value) == LAPSE_OK);
        CHECK(lapse_shifter_set(shifter, parameter, std::nan("")) == LAPSE_ERROR_RANGE);
    }
    CHECK(lapse_shifter_set(shifter, LAPSE_VOICE_4_PAN + 1, 0) == LAPSE_ERROR_PARAMETER);
    const Audio input(2, tones({440}, 0.2));
    Audio output = input;
    const std::array block{output[0].data(), output[1].data()};
    lapse_shifter_process(shifter, block.data(), block.data(), std::ssize(input[0]));
    lapse_shifter_destroy(shifter);

    Shifter same({rateHz, 2, Quality::instant});
    same.setVoices(chord);
    CHECK((output == inBlocksOf(300, same, input)));
}

TEST_CASE("A shifter at Instant is at most 5 ms late") {
    const double sampleRateHz = GENERATE(44100, 48000, 96000);
    Shifter shifter({sampleRateHz, 2, Quality::instant});
    CHECK(shifter.latencySamples() <= 0.005 * sampleRateHz);
    Channel click(9000);
    click[4000] = 1;
    CHECK(peakSample(inBlocksOf(32, shifter, Audio(2, click))[0], 0, 9000) ==
          4000 + shifter.latencySamples());
}
