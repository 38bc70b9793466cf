#include "Plugin/Rig.h"

#include <numbers>

namespace lapse::rig {
namespace {

// How much of `output`, from `first` on, is not `input` read backwards from just before `end`.
double differenceFromReversedDb(const Channel& output, int first, const Channel& input, int end,
                                int samples) {
    Channel expected(input.begin() + end - samples, input.begin() + end);
    std::ranges::reverse(expected);
    return -std::abs(nullDepthDb(expected, part(output, first, samples)));
}

TEST_CASE_METHOD(Juce, "a reversed clip is its loop backwards, over and over") {
    const Scratch scratch;
    const Channel clip = noise(3 * second, 0.2, 1);
    const auto processor = withClip(scratch.write("noise.wav", {clip}));
    set(*processor, Id::quality, GENERATE(0, 1, 2));
    prepare(*processor, 1);
    set(*processor, Id::reverse, 1);
    processor->clipSlot().setLoop({true, 0.5, 1.5});
    Song song;
    const Channel output = playAligned(*processor, Channel(3 * second), {.song = &song});
    for (const int round : {1, 2})
        CHECK(differenceFromReversedDb(output, round * second, clip, 3 * second / 2, second * 9 / 10) < -40);
}

TEST_CASE_METHOD(Juce, "a clip turns round where it is") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("click.wav", {clicksAt({second}, 8 * second)}));
    processor->clipSlot().setPlaying(true);
    const Channel output = playAligned(*processor, Channel(4 * second), {[&](int sample) {
        set(*processor, Id::reverse, sample >= 1.5 * second && sample < 2.5 * second);
    }});
    // The turn is made at the next frame, and a late one counts twice.
    for (const int seconds : {1, 2, 3})
        CHECK(clickErrorMs(output, seconds * second) < (seconds == 1 ? 1 : 25));
}

TEST_CASE_METHOD(Juce, "a clip sounds on while it turns round, and while its loop is moved") {
    const bool turns = GENERATE(true, false);
    const int quality = GENERATE(0, 1, 2);
    const double speed = GENERATE(0.5, 1.0, 4.0);
    CAPTURE(turns, quality, speed);
    const Scratch scratch;
    const auto processor = withClip(scratch.write("noise.wav", {noise(6 * second, 0.2, 1)}));
    set(*processor, Id::quality, quality);
    set(*processor, Id::speed, speed);
    prepare(*processor, 1);
    processor->clipSlot().setPlaying(true);
    const Channel output = playAligned(*processor, Channel(5 * second / 4), {[&](int sample) {
        if (sample == second && turns)
            set(*processor, Id::reverse, 1);
        else if (sample == second)
            processor->clipSlot().setLoop({true, 0, 5.9});
    }});
    constexpr int samples = second / 200;
    double quietest = 1;
    for (int start = 9 * second / 10; start < 11 * second / 10; start += samples)
        quietest = std::min(quietest, std::sqrt(energy(part(output, start, samples)) / samples));
    CHECK(quietest > 0.08);
}

TEST_CASE_METHOD(Juce, "a clip that follows the host stays on its beats when it is reversed") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("click.wav", {clicksAt({second}, 4 * second)}));
    set(*processor, Id::clipTempo, 60);
    set(*processor, Id::followTempo, 1);
    Song song;
    const auto automate = [&](int sample) { set(*processor, Id::reverse, sample >= 0.83 * second); };
    const Channel output = playAligned(*processor, Channel(4 * second), {automate, &song});
    for (const double seconds : {0.5, 1.5, 3.5})
        CHECK(clickErrorMs(output, seconds * second) < 1);
}

TEST_CASE_METHOD(Juce, "reversed input is the last cycle backwards, from the moment that it is switched on") {
    Processor processor;
    set(processor, Id::quality, GENERATE(0, 1, 2));
    prepare(processor, 1);
    const Channel input = noise(9 * second, 0.2, 1);
    Song song;
    const auto automate = [&](int sample) {
        set(processor, Id::reverse, sample >= 4.5 * second && sample < 8 * second);
    };
    const Channel output = playAligned(processor, input, {automate, &song});
    CHECK(differenceFromReversedDb(output, second * 47 / 10, input, second * 33 / 10, second) < -40);
    CHECK(differenceFromReversedDb(output, second * 61 / 10, input, second * 59 / 10, second * 18 / 10) <
          -40);
    CHECK(std::abs(nullDepthDb(part(input, second * 83 / 10, second / 2),
                               part(output, second * 83 / 10, second / 2))) > 40);
}

TEST_CASE_METHOD(Juce, "reversed input keeps its speed, and a freeze lets go in time") {
    const double speed = GENERATE(0.5, 2.0);
    Processor processor;
    set(processor, Id::reverse, 1);
    set(processor, Id::speed, speed);
    prepare(processor, 1);
    Song song;
    const auto automate = [&](int sample) {
        set(processor, Id::freeze, sample >= 3.5 * second && sample < 4.2 * second);
    };
    const Channel input = clicksAt({samplesIn(4 - speed, hostRateHz)}, 6 * second);
    CHECK(clickErrorMs(playAligned(processor, input, {automate, &song}), 5 * second) < 1);
}

TEST_CASE_METHOD(Juce, "reversed input has no gap where its cycle reaches past the history") {
    Processor processor;
    prepare(processor, 1);
    play(processor, {noise(12 * second, 0.2, 1)});
    set(processor, Id::reverse, 1);
    set(processor, Id::speed, 4);
    set(processor, Id::cycleSeconds, 16);
    const Channel output = play(processor, {noise(20 * second, 0.2, 2)}).front();
    // What it reads is older than the input itself for no longer than this.
    double quietest = 1;
    for (int start = 0; start < 8 * second; start += second / 20)
        quietest = std::min(quietest, std::sqrt(energy(part(output, start, second / 20)) * 20 / second));
    CHECK(quietest > 0.1);
}

TEST_CASE_METHOD(Juce, "the sizes of the blocks change no sample of short cycles, in either direction") {
    const int source = GENERATE(0, 1), quality = GENERATE(0, 1, 2), reverse = GENERATE(0, 1);
    CAPTURE(source, quality, reverse);
    const auto render = [&](const std::vector<int>& blockSamples) {
        Processor processor;
        set(processor, Id::source, source);
        set(processor, Id::quality, quality);
        set(processor, Id::reverse, reverse);
        set(processor, Id::speed, 1.3);
        set(processor, Id::cycleSeconds, 0.235);
        processor.setNonRealtime(true);
        processor.clipSlot().setPlaying(true);
        prepare(processor, 2);
        return play(processor, {noise(second, 0.2, 1), sine(300, 1)}, {.blockSamples = blockSamples});
    };
    const Audio reference = render({512});
    CHECK(peak(reference[1]) > 0.01);
    CHECK((render({1, 37, 4096, 63}) == reference));
}

TEST_CASE_METHOD(Juce, "reverse and varispeed go on and off without a click") {
    const Id id = GENERATE(Id::reverse, Id::varispeed);
    const int source = GENERATE(0, 1), quality = GENERATE(0, 1, 2);
    CAPTURE(id, source, quality);
    const Scratch scratch;
    const auto processor = withClip(scratch.write("tone.wav", {sine(217, 8)}));
    processor->clipSlot().setPlaying(true);
    processor->clipSlot().seek(3);
    set(*processor, Id::source, source);
    set(*processor, Id::quality, quality);
    set(*processor, Id::speed, 0.75);
    set(*processor, Id::cycleSeconds, 0.5);
    prepare(*processor, 1);
    const Channel output = playAligned(*processor, sine(217, 5), {[&](int sample) {
        set(*processor, id, sample > 1.5 * second && sample / 17760 % 2 == 1);
    }});

    // A step in the wave or in its slope stands far out of the second difference, which all but cancels
    // a low tone.
    const double toneBend = 0.5 * std::pow(2 * std::numbers::pi * 217 / hostRateHz, 2);
    double sharpestBend = 0;
    for (int sample = second; sample < 9 * second / 2; ++sample)
        sharpestBend = std::max<double>(
            sharpestBend, std::abs(output[sample - 1] - 2 * output[sample] + output[sample + 1]));
    CHECK(sharpestBend > toneBend / 2);
    CHECK(sharpestBend < 5 * toneBend);
}

TEST_CASE_METHOD(Juce, "with varispeed the pitch follows the speed, up to two octaves") {
    const auto [speed, pitch, hz] = GENERATE(
        table<double, double, double>({{0.5, 0, 220}, {1.5, 0, 660}, {0.75, 12, 660}, {0.1, 0, 110}}));
    const int source = GENERATE(0, 1), reverse = GENERATE(0, 1);
    CAPTURE(speed, pitch, source, reverse);
    const Scratch scratch;
    const auto processor = withClip(scratch.write("tone.wav", {sine(440, 6)}));
    processor->clipSlot().setPlaying(true);
    set(*processor, Id::source, source);
    set(*processor, Id::reverse, reverse);
    set(*processor, Id::varispeed, 1);
    set(*processor, Id::speed, speed);
    set(*processor, Id::pitch, pitch);
    CHECK(pitchHz(playAligned(*processor, sine(440, 3.2)), 2.5, 0.5) == Approx(hz).epsilon(0.002));
}

} // namespace
} // namespace lapse::rig
