#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

/// A clip at 120 BPM whose loop is its second second.
struct Drill : Juce {
    void load(const Channel& clip) {
        processor = withClip(scratch.write("clip.wav", {clip}));
        set(*processor, Id::clipTempo, 120);
        processor->clipSlot().setLoop({true, 1, 2});
        processor->clipSlot().seek(1);
        processor->keepUp();
    }

    /// Has a click a quarter of a second into the loop.
    void loadClick() { load(clicksAt({second + second / 4}, 3 * second)); }

    void train(double from, double to, double stepPercent, int passes) const {
        set(*processor, Id::trainerFrom, from);
        set(*processor, Id::trainerTo, to);
        set(*processor, Id::trainerStep, stepPercent);
        set(*processor, Id::trainerPasses, passes);
        processor->practice().toggleTrainer();
    }

    [[nodiscard]] Channel listen(double seconds, const Take& take = {}) const {
        Channel heard = playAligned(*processor, Channel(samplesIn(seconds, hostRateHz)), take);
        processor->keepUp();
        return heard;
    }

    Scratch scratch;
    std::unique_ptr<Processor> processor;
};

/// When each sound after 50 ms of quiet begins.
std::vector<double> entrySeconds(const Channel& channel) {
    std::vector<double> entries;
    for (int sample = 0, lastLoud = -second; sample < std::ssize(channel); ++sample)
        if (std::abs(channel[sample]) > 0.1 && sample - std::exchange(lastLoud, sample) > second / 20)
            entries.push_back(sample / hostRateHz);
    return entries;
}

void checkIntervals(const std::vector<double>& entries, const std::vector<double>& seconds, double margin) {
    REQUIRE(entries.size() > seconds.size());
    for (std::size_t index = 0; index < seconds.size(); ++index) {
        CAPTURE(index);
        CHECK(entries[index + 1] - entries[index] == Approx(seconds[index]).margin(margin));
    }
}

TEST_CASE_METHOD(Drill, "the trainer changes speed at the loop's seam, up or down, and stays at its goal") {
    const auto [from, to, passes, speeds] = GENERATE(table<double, double, int, std::vector<double>>(
        {{0.5, 0.95, 2, {0.5, 0.5, 0.7, 0.7, 0.9, 0.9, 0.95, 0.95, 0.95}},
         {1.2, 0.8, 1, {1.2, 1, 0.8, 0.8}}}));
    loadClick();
    processor->clipSlot().seek(1.6);
    std::ignore = listen(0.3);
    train(from, to, 20, passes);
    std::vector<double> intervals;
    for (std::size_t pass = 1; pass < speeds.size(); ++pass)
        intervals.push_back(0.75 / speeds[pass - 1] + 0.25 / speeds[pass]);
    const std::vector<double> entries = entrySeconds(listen(13));
    checkIntervals(entries, intervals, 0.005);
    CHECK(entries.front() == Approx(0.25 / from).margin(0.015));
    processor->practice().toggleTrainer();
    CHECK((processor->values()[Id::speed] == to && processor->values()[Id::trainer] == 0));
}

TEST_CASE_METHOD(Drill, "the trainer's steps, and the edges of a gap, do not click") {
    const int quality = GENERATE(0, 1, 2, 3), gapBeats = GENERATE(0, 1);
    CAPTURE(quality, gapBeats);
    load(sine(220.3, 3));
    setQuality(*processor, quality);
    prepare(*processor, 1);
    set(*processor, Id::gap, gapBeats);
    train(0.7, 1.3, 30, 1);
    const Channel heard = listen(5);
    CHECK(peak(part(heard, 4 * second, second)) > 0.4);
    // A cut would be a step of up to 0.5.
    CHECK(worstStep(heard, second / 2) < 0.005);
}

TEST_CASE_METHOD(Drill, "a gap is silent, and a count-in leads to each pass in its own tempo") {
    loadClick();
    set(*processor, Id::gap, 2);
    // Neither may touch the count's clicks.
    set(*processor, Id::pitch, 1);
    set(*processor, Id::bandLow, 3000);
    SECTION("a gap alone") {
        processor->clipSlot().setPlaying(true);
        checkIntervals(entrySeconds(listen(5)), {2, 2}, 0.003);
    }
    SECTION("with a count-in and the trainer") {
        set(*processor, Id::countIn, 1);
        train(0.5, 1, 50, 1);
        const Channel heard = listen(12);
        // Beats of 1 s, then of 0.5 s. The gap after the slow pass is at the new speed.
        checkIntervals(entrySeconds(heard), {1, 1, 1, 1 + 0.5, 1.5 + 1, 0.5, 0.5, 0.5, 0.5 + 0.25}, 0.012);
        const double firstSeconds = entrySeconds(heard).front();
        CHECK(pitchHz(heard, firstSeconds, 0.02) > 1.2 * pitchHz(heard, firstSeconds + 1, 0.02));
    }
}

TEST_CASE_METHOD(Drill, "practice sounds the same in blocks of any size") {
    const auto heardIn = [&](const std::vector<int>& blockSamples) {
        load(noise(3 * second, 0.2, 1));
        set(*processor, Id::countIn, 1);
        train(2, 3, 50, 1);
        return listen(3, {.blockSamples = blockSamples});
    };
    const Channel whole = heardIn({4096});
    CHECK(energy(whole) > 100);
    CHECK(std::ranges::equal(whole, heardIn({1, 37, 512})));
}

TEST_CASE_METHOD(Drill, "Slower and Faster step the trainer, which a stop holds and a new loop restarts") {
    loadClick();
    train(0.6, 1, 10, 32);
    const auto speedAfter = [&](const std::vector<plugin::Action>& actions) {
        for (const plugin::Action action : actions)
            processor->practice().perform(action);
        std::ignore = listen(0.2);
        return Approx(processor->practice().heardSpeed());
    };
    using enum plugin::Action;
    CHECK(speedAfter({}) == 0.6);
    CHECK(speedAfter({slower}) == 0.6);
    CHECK(speedAfter({faster, faster, faster}) == 0.9);
    CHECK(speedAfter({slower}) == 0.8);
    processor->practice().togglePlay();
    CHECK(speedAfter({}) == 0.8);
    CHECK(processor->songs().present().values[Id::speed] == 0.8);
    processor->clipSlot().setLoop({true, 0, 1});
    CHECK(speedAfter({}) == 0.6);
}

TEST_CASE_METHOD(Drill, "the input plays along at its own level: at once in the app, and in time in a host") {
    const bool isApp = GENERATE(false, true);
    load(sine(440, 3));
    processor->setIsApp(isApp);
    set(*processor, Id::gain, -20);
    set(*processor, Id::inputLevel, -6);
    set(*processor, Id::pitch, 12);
    const Channel guitar = noise(second, 0.2, 1);
    const Channel alone = play(*processor, {guitar}).front();
    const int lateSamples = isApp ? 0 : processor->getLatencySamples();
    for (const int sample : {10000, 20001, 40002})
        CHECK(alone[sample + lateSamples] == Approx(guitar[sample] * std::pow(10, -6.0 / 20)).margin(1e-6));

    processor->clipSlot().setPlaying(true);
    const Channel both = play(*processor, {sine(660, 1)}).front();
    CHECK(levelDbAt(part(both, second / 2, second / 2), 12) == Approx(-20).margin(0.5));
    CHECK(amplitudeAt(part(both, second / 2, second / 2), 660, hostRateHz) == Approx(0.25).margin(0.01));

    set(*processor, Id::source, 0);
    CHECK(amplitudeAt(part(play(*processor, {sine(660, 1)}).front(), second / 2, second / 2), 660,
                      hostRateHz) < 0.001);
}

} // namespace
} // namespace lapse::rig
