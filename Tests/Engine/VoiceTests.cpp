// Several voices on one tape and one analysis.

#include "Engine/LiveRun.h"

#include <catch2/catch.hpp>

#include <cmath>

using namespace lapse;
using namespace lapse::signals;

namespace {

LiveRun& withVoices(LiveRun& run) {
    run.setup.voices = 1 + engine::extraVoices;
    return run;
}

} // namespace

TEST_CASE("Four voices each have their pitch and level") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    CAPTURE(run.setup.quality);
    withVoices(run).bend = [](double, engine::Cue& cue) {
        cue.pitchSemitones = 4;
        cue.gain = 0.5F;
        cue.voices = {{{-12, 1, 0}, {7, 0.25F, 0}, {19, 0.7F, 0}}};
    };
    const std::vector<double> hz{196, 311};
    const Channel output = run.play({tones(hz, 1.5, 0.1)}).front();
    std::vector<double> allHz;
    for (const auto& [semitones, gain] : {std::pair{4, 0.5}, {-12, 1}, {7, 0.25}, {19, 0.7}}) {
        for (const double partial : allShifted(hz, semitones)) {
            CHECK(amplitudeAt(middleHalf(output), partial) == Approx(0.1 * gain).epsilon(0.03));
            allHz.push_back(partial);
        }
    }
    CHECK(residueDb(middleHalf(output), allHz) < -35);
}

TEST_CASE("Every voice has its attacks at the one latency") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    const double semitones = GENERATE(-12, -5, 12);
    CAPTURE(run.setup.quality, semitones);
    withVoices(run).bend = [=](double, engine::Cue& cue) {
        cue.voices = {{{semitones, 1, 1}, {19, 1, -1}, {-7, 1, -1}}};
        cue.gain = 0;
    };
    Channel input(samplesIn(0.6));
    constexpr int impulse = 9001;
    input[impulse] = 1;
    const Channel right = run.play({input, input})[1];
    CHECK(peakSample(right, 0, std::ssize(right)) == Approx(impulse + run.latency).margin(2));
    CHECK(energy(part(right, impulse + run.latency - 40, 80)) > 0.9 * energy(right));
}

TEST_CASE("Voices come in and go out without a click, at their own pitch, in blocks of any size") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    CAPTURE(run.setup.quality);
    run.toneAt = [](double) { return Tone{.mdctWindow = MdctWindow::kbd6}; };
    withVoices(run).bend = [](double seconds, engine::Cue& cue) {
        cue.gain = seconds < 0.6 || seconds > 2.2 ? 1 : 0;
        if (seconds > 0.55 && seconds < 1)
            cue.voices[0] = {-12, 1, 0};
        if (seconds > 1.4 && seconds < 2)
            cue.voices[0] = {7, 1, 0};
    };
    const Audio input{tones({330}, 2.6, 0.5)};
    const Channel output = run.play(input).front();
    CHECK(clickLevel(output) < 0.005);
    CHECK(peak(part(output, samplesIn(1.05), samplesIn(0.3))) == 0);
    CHECK(centsBetween(frequencyHz(part(output, samplesIn(1.43), samplesIn(0.04))), shifted(330, 7)) < 5);
    CHECK(peak(part(output, samplesIn(2.25), 500)) == Approx(0.5).epsilon(0.02));
    for (const int block : {1, 61, 4096})
        CHECK((run.play(input, {block}).front() == output));
}

TEST_CASE("Room for more voices does not change the main one") {
    LiveRun run(GENERATE(from_range(everyQuality)));
    run.bend = [](double, engine::Cue& cue) { cue.pitchSemitones = -3; };
    const Audio input{noise(samplesIn(0.5), 0.1, 1)};
    const Audio alone = run.play(input);
    CHECK((withVoices(run).play(input) == alone));
}

TEST_CASE("Panning keeps a centred sound's power, and moves a sound from the far side across") {
    LiveRun run(Quality::live);
    const float pan = GENERATE(-1.0F, -0.4F, 0.7F, 1.0F);
    withVoices(run).bend = [=](double, engine::Cue& cue) {
        cue.gain = 0;
        cue.voices[1] = {5, 1, pan};
    };
    const Channel tone = tones({440}, 0.6), silence(tone.size());
    const Audio centred = run.play({tone, tone});
    const double left = energy(middleHalf(centred[0])), right = energy(middleHalf(centred[1]));
    CHECK(left + right == Approx(2 * energy(middleHalf(tone))).epsilon(0.02));
    CHECK((pan < 0 ? right / left : left / right) < 1.0001 - std::abs(pan));
    const Audio moved = run.play(pan < 0 ? Audio{silence, tone} : Audio{tone, silence});
    CHECK(energy(middleHalf(moved[pan < 0 ? 0 : 1])) > 0.2 * energy(middleHalf(tone)));
}
