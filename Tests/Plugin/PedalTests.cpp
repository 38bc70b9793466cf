#include "Plugin/Recordings.h"

namespace lapse::rig {
namespace {

struct Cycle {
    double seconds = 0, semitones = 0; ///< its middle, and its pitch from 440 Hz
};

std::vector<Cycle> cyclesOf(const Channel& channel, double fromSeconds, double toSeconds) {
    std::vector<Cycle> cycles;
    std::optional<double> last;
    for (int sample = samplesIn(fromSeconds, hostRateHz); sample < samplesIn(toSeconds, hostRateHz);
         ++sample) {
        if (channel[sample] >= 0 || channel[sample + 1] < 0)
            continue;
        const double crossing =
            (sample + double{channel[sample]} / (channel[sample] - channel[sample + 1])) / hostRateHz;
        if (last)
            cycles.push_back({(crossing + *last) / 2, -12 * std::log2(440 * (crossing - *last))});
        last = crossing;
    }
    return cycles;
}

Audio limited(Audio audio, const std::function<bool(int sample)>& isOn = {}) {
    players::Limiter limiter(hostRateHz);
    for (int done = 0; done < std::ssize(audio[0]); done += 100) {
        limiter.setOn(!isOn || isOn(done));
        limiter.process(std::array{&audio.front()[done], &audio.back()[done]}.data(),
                        static_cast<int>(audio.size()), 100);
    }
    return audio;
}

TEST_CASE_METHOD(Juce, "Bend times Bend Range is added to Pitch, for the input, its reverse and a clip") {
    const auto [pitch, bend, range, heard] = GENERATE(table<double, double, double, double>(
        {{2, 50, 12, 8}, {0, -100, 7, -7}, {-1, 25, -24, -7}, {20, 100, 12, 24}}));
    const int source = GENERATE(0, 1, 2);
    const Scratch scratch;
    const auto processor = withClip(scratch.write("tone.wav", {sine(440, 1)}));
    processor->clipSlot().setPlaying(true);
    for (const auto& [id, value] : {std::pair{Id::pitch, pitch},
                                    {Id::bend, bend},
                                    {Id::bendRange, range},
                                    {Id::source, source % 2},
                                    {Id::reverse, source / 2},
                                    {Id::cycleSeconds, 0.5}})
        set(*processor, id, value);
    CHECK(pitchHz(playAligned(*processor, sine(440, 1)), 0.6, 0.25) ==
          Approx(shifted(440, heard)).epsilon(0.001));
}

TEST_CASE_METHOD(Juce, "a bend of two octaves in 100 ms has no steps and no clicks") {
    const int quality = GENERATE(0, 1, 2, 3);
    const double range = GENERATE(24, -24);
    const bool byPedal = GENERATE(false, true);
    CAPTURE(quality, range, byPedal);
    Processor processor;
    setQuality(processor, quality);
    set(processor, Id::pitch, -range / 2);
    set(processor, Id::bendRange, range);
    // A pedal sends a new value every 10 ms, and the usual Bend Time joins them, 10 ms late.
    if (!byPedal)
        set(processor, Id::bendTime, 0.1);
    prepare(processor, 1);
    const auto bend = [&](int sample) {
        const int steps = sample / 480 - 49;
        set(processor, Id::bend, std::clamp(steps * (byPedal ? 10 : 100), 0, 100));
    };
    const Channel output = playAligned(processor, sine(880, 1), {bend});

    double worstError = 0, slowest = HUGE_VAL;
    const std::vector<Cycle> cycles = cyclesOf(output, 0.3, 0.85);
    for (std::size_t index = 1; index < cycles.size(); ++index) {
        const Cycle &cycle = cycles[index], &before = cycles[index - 1];
        const double share = std::clamp((cycle.seconds - (byPedal ? 0.51 : 0.5)) / 0.1, 0.0, 1.0);
        worstError = std::max(worstError, std::abs(cycle.semitones - 12 - range * (share - 0.5)));
        if (share > 0.2 && share < 0.8)
            slowest = std::min(slowest, (cycle.semitones - before.semitones) /
                                            (cycle.seconds - before.seconds) / (10 * range));
    }
    CHECK(worstError < 1.5);
    CHECK(slowest > 0.5); // of the sweep's own rate: a step would have a flat before it
    CHECK(worstStep(output, second / 4) < 0.001);
    for (int sample = second * 45 / 100; sample < second * 7 / 10; sample += 120)
        CHECK(peak(part(output, sample, 120)) > 0.25);
}

TEST_CASE_METHOD(Juce, "a footswitch that is let go early turns its dive round where it is") {
    Processor processor;
    processor.applyPreset(presetNamed("Dive"));
    prepare(processor, 1);
    const auto foot = [&](int sample) {
        set(processor, Id::bend, sample >= second / 5 && sample < second / 2 ? 100 : 0);
    };
    const Channel output = playAligned(processor, sine(440, 2.5), {foot});
    const Cycle lowest = std::ranges::min(cyclesOf(output, 0.1, 1.3), {}, &Cycle::semitones);
    CHECK(lowest.semitones == Approx(-12).margin(0.3));
    CHECK(lowest.seconds == Approx(0.5).margin(0.01));
    CHECK(pitchHz(output, 0.78, 0.04) == Approx(shifted(440, -6)).epsilon(0.01));
    // Back at the input's pitch, the voice is first drawn into phase with the dry side.
    CHECK(std::abs(centsBetween(pitchHz(output, 1.15, 0.2), 440)) < 8);
    CHECK(pitchHz(output, 2, 0.3) == Approx(440).epsilon(0.001));
}

TEST_CASE_METHOD(Juce, "voices keep their own pitches under Pitch and Bend, and are exported too") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("tone.wav", {sine(440, 1)}));
    for (const auto& [id, value] : {std::pair{Id::pitch, 2},
                                    {Id::bend, 25},
                                    {Id::voice1Level, -6},
                                    {Id::voice3Pitch, -12},
                                    {Id::voice3Level, -9},
                                    {Id::voice3Pan, 100}})
        set(*processor, id, value);
    prepare(*processor, 2);
    processor->clipSlot().setPlaying(true);
    Audio heard;
    SECTION("from the clip") {
        heard = play(*processor, Audio(2, Channel(second)));
    }
    SECTION("from the input") {
        set(*processor, Id::source, 0);
        heard = play(*processor, Audio(2, sine(440, 1)));
    }
    SECTION("in a file") {
        processor->exportClip(scratch / "out.wav");
        REQUIRE(eventually([&] { return !processor->exporter().doneShare(); }));
        heard = audioIn(scratch / "out.wav");
    }
    REQUIRE(heard.size() == 2);
    for (const Channel& side : heard)
        CHECK(levelDbAt(middleHalf(side), 5) == Approx(-6).margin(0.7));
    CHECK(levelDbAt(middleHalf(heard[0]), -12) < -50);
    CHECK(levelDbAt(middleHalf(heard[1]), -12) == Approx(-9 + 3).margin(0.7));
}

TEST_CASE_METHOD(Juce, "the pedal's presets sound their intervals, at Instant") {
    const auto [name, bend, intervals] =
        GENERATE(table<std::string_view, double, std::vector<double>>({{"Octave Organ", 0, {-12, 0, 12, 24}},
                                                                       {"Twelve-String", 0, {0, 12.05}},
                                                                       {"Dive", 100, {-24}},
                                                                       {"Foot Octave", 100, {12}},
                                                                       {"Fifths", 0, {0, 7}}}));
    CAPTURE(name);
    Processor processor;
    set(processor, Id::source, 1);
    set(processor, Id::limiter, 1);
    processor.applyPreset(presetNamed(name));
    set(processor, Id::bend, bend);
    prepare(processor, 1);
    CHECK((processor.values().quality() == Quality::instant && processor.values()[Id::limiter] == 1));
    const Channel output = playAligned(processor, sine(440, 1));
    for (const double semitones : {-24.0, -12.0, 0.0, 7.0, 12.0, 24.0}) {
        const bool wanted =
            std::ranges::any_of(intervals, [&](double each) { return std::abs(each - semitones) < 0.1; });
        CHECK((levelDbAt(middleHalf(output), semitones) > -20) == wanted);
    }
    // Stepping on to another preset for playing through must not cut the sound.
    processor.applyPreset(presetNamed("Half Step Down"));
    CHECK(processor.values().quality() == Quality::instant);
}

TEST_CASE_METHOD(Juce, "voices a few cents off double the sound, each on its side") {
    Processor processor;
    processor.applyPreset(presetNamed("Doubler"));
    prepare(processor, 2);
    const Audio output = play(processor, Audio(2, sine(440, 8)));
    CHECK(levelDbAt(middleHalf(output[0]), 0) == Approx(-4).margin(1));
    CHECK(levelDbAt(middleHalf(output[0]), 0.09) == Approx(-7).margin(1));
    CHECK(levelDbAt(middleHalf(output[1]), -0.11) == Approx(-7).margin(1));
    CHECK(levelDbAt(middleHalf(output[1]), 0.09) < -18);
}

TEST_CASE("the limiter changes nothing under -1 dBFS, and lets nothing reach full scale") {
    Audio quiet{noise(second, 0.5, 1), tones({82}, 1, 0.891, hostRateHz)};
    for (float& sample : quiet[0])
        sample = std::clamp(sample, -0.891F, 0.891F);
    CHECK((limited(quiet) == quiet));

    // One gain serves both sides, and is back at 1 within a second of the wildest sample.
    Audio loud{noise(second / 2, GENERATE(0.5, 4.0, 1e30), 2), Channel(second / 2, 0.1F)};
    for (Channel& side : loud)
        side.resize(2 * second, 0.1F);
    const Audio output = limited(loud);
    CHECK(peak(output[0]) == Approx(0.95).margin(0.04));
    CHECK(peak(part(output[1], second / 4, second / 4)) < 0.09);
    CHECK(std::ranges::equal(part(output[0], second * 3 / 2, second / 2),
                             part(loud[0], second * 3 / 2, second / 2)));
}

TEST_CASE("the limiter holds a loud bass note down without distorting it, and switches without a click") {
    const Channel bass = tones({41.2}, 2, 2, hostRateHz);
    CHECK(residueDb(middleHalf(limited({bass})[0]), {41.2}, hostRateHz) < -50);
    const Channel switched = limited({bass}, [](int sample) { return sample / 20000 % 2 == 1; })[0];
    CHECK((peak(part(switched, 25000, 10000)) < 1 && peak(part(switched, 45000, 10000)) > 1.99));
    CHECK(worstStep(switched, 100) < 0.005);
}

TEST_CASE_METHOD(Juce, "the plugin's limiter starts off, adds no latency, and leaves a bypass alone") {
    Processor processor;
    set(processor, Id::gain, 12);
    prepare(processor, 1);
    const Channel input = clicksAt({second / 4}, second / 2);
    CHECK(peak(playAligned(processor, input)) > 3);
    set(processor, Id::limiter, 1);
    const Channel output = playAligned(processor, input);
    CHECK((peak(output) < 1 && clickErrorMs(output, second / 4.0) == 0));
    set(processor, Id::bypass, 1);
    CHECK(peak(middleHalf(playAligned(processor, tones({440}, 0.5, 1.5, hostRateHz)))) ==
          Approx(1.5).margin(0.001));
}

} // namespace
} // namespace lapse::rig
