#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

TEST_CASE_METHOD(Juce, "an impulse comes out at the reported latency") {
    const double rate = GENERATE(44100, 48000, 88200, 96000, 176400, 192000, 384000);
    const int quality = GENERATE(0, 1, 2, 3), channels = GENERATE(1, 2);
    Processor processor;
    setQuality(processor, quality);
    prepare(processor, channels, rate);
    const int latency = processor.getLatencySamples(), at = samplesIn(0.1, rate);
    for (const double pitch : {0, 7, -12}) {
        CAPTURE(rate, quality, channels, pitch);
        set(processor, Id::pitch, pitch);
        processor.reset();
        const Audio output = play(processor, Audio(channels, clicksAt({at}, 2 * at + latency)));
        const std::int64_t found = peakSample(output.back(), 0, std::ssize(output.back()));
        CHECK(static_cast<double>(std::abs(found - at - latency)) <= (pitch == 0 ? 0 : 0.001 * rate));
        CHECK(processor.getLatencySamples() == latency);
    }
}

TEST_CASE_METHOD(Juce, "the processor takes calls in any order") {
    Processor processor;
    const int earlyLatency = processor.getLatencySamples();
    CHECK(play(processor, {sine(440, 0.1)}).front() == sine(440, 0.1));
    processor.reset();
    processor.releaseResources();
    set(processor, Id::pitch, 12);
    prepare(processor, 2, 96000);
    prepare(processor, 1);
    CHECK(processor.getLatencySamples() == earlyLatency);
    const Channel first = playAligned(processor, sine(440, 1));
    CHECK(pitchHz(first, 0.3, 0.4) == Approx(880).margin(0.5));
    SECTION("prepare without release") {
        prepare(processor, 1);
    }
    SECTION("release and prepare") {
        processor.releaseResources();
        prepare(processor, 1);
    }
    SECTION("reset") {
        processor.reset();
    }
    CHECK((playAligned(processor, sine(440, 1)) == first));
}

TEST_CASE_METHOD(Juce, "a sample rate out of range passes the audio through, with a message") {
    Processor processor;
    prepare(processor, 1, 768000);
    CHECK((play(processor, {sine(440, 0.1)}).front() == sine(440, 0.1)));
    CHECK(processor.getLatencySamples() == 0);
    CHECK_THAT(processor.notice().latest().text, Catch::Contains("sample rate"));
}

TEST_CASE_METHOD(Juce, "mono in and stereo out gives the input on both sides") {
    Processor processor;
    CHECK_FALSE(processor.checkBusesLayoutSupported(
        {{juce::AudioChannelSet::create5point1()}, {juce::AudioChannelSet::create5point1()}}));
    REQUIRE(processor.setBusesLayout({{juce::AudioChannelSet::mono()}, {juce::AudioChannelSet::stereo()}}));
    processor.prepareToPlay(hostRateHz, 512);
    const Audio output = play(processor, {sine(440, 0.5), noise(second / 2, 0.5, 1)});
    CHECK((output[0] == output[1] && peak(output[1]) == Approx(0.5).margin(0.01)));
}

TEST_CASE_METHOD(Juce, "a half mix at neutral settings has no comb filter, and gain is in decibels") {
    Processor processor;
    setQuality(processor, GENERATE(0, 1, 2, 3));
    set(processor, Id::mix, 50);
    set(processor, Id::gain, -20);
    prepare(processor, 1);
    const Channel input = noise(second, 0.2, 1);
    Channel output = playAligned(processor, input);
    for (float& sample : output)
        sample *= 10;
    CHECK(std::abs(nullDepthDb(input, output)) > 60);
}

TEST_CASE_METHOD(Juce, "bypass gives the input with the same delay, without a click") {
    Processor processor;
    set(processor, Id::pitch, 5);
    set(processor, Id::gain, -6);
    prepare(processor, 1);
    const Channel input = sine(220, 3);
    const Channel output = playAligned(
        processor, input, {[&](int sample) { set(processor, Id::bypass, sample / second == 1); }});
    CHECK(std::ranges::equal(part(output, second * 21 / 20, second * 9 / 10),
                             part(input, second * 21 / 20, second * 9 / 10)));
    CHECK(pitchHz(output, 2.2, 0.5) == Approx(shifted(220, 5)).margin(0.5));
    CHECK(worstStep(output, second / 2) < 0.001);
}

TEST_CASE_METHOD(Juce, "no parameter clicks or moves the latency when it is automated") {
    const auto id = static_cast<Id>(GENERATE(range(0, static_cast<int>(plugin::parameterCount))));
    const int source = GENERATE(0, 1);
    const plugin::ParameterSpec& spec = plugin::specOf(id);
    const Scratch scratch;
    const auto processor = withClip(scratch.write("tone.wav", {sine(165, 1)}));
    if (!parameterOf(*processor, id).isAutomatable()) {
        CHECK((id == Id::quality || id == Id::instant));
        return;
    }
    set(*processor, Id::source, source);
    set(*processor, Id::pitch, 2);
    set(*processor, Id::speed, 0.8);
    set(*processor, Id::cycle, id == Id::cycleSeconds ? 7 : 2);
    set(*processor, Id::followTempo, id == Id::clipTempo);
    set(*processor, Id::bend, id == Id::bendRange ? 50 : 0);
    for (const plugin::VoiceIds& voice : plugin::extraVoiceIds)
        set(*processor, voice.level, id == voice.pitch ? -6 : -60);
    // These two start the loop out of silence, where the file's own first sample would be a step.
    if (id == Id::trainer || id == Id::gap)
        processor->clipSlot().setLoop({true, 0.2, 0.8});
    const int latency = processor->getLatencySamples();

    // Very few taps are gritty by design, even when they stand still.
    const std::array<double, 6> shares{id == Id::taps ? 0.15 : 0, 1, 0.3, 0.7, 0.45, 0.2};
    Song song;
    const auto automate = [&](int sample) {
        if (sample >= second)
            set(*processor, id, spec.fromNormalised(shares[sample / (second * 3 / 10) % shares.size()]));
    };
    const Channel output = play(*processor, {sine(220, 4)}, {automate, &song}).front();
    CAPTURE(spec.key, source);
    CHECK(worstStep(output, second) < 0.005);
    CHECK(energy(part(output, second, 3 * second)) > 0.01 * second);
    CHECK(processor->getLatencySamples() == latency);
}

TEST_CASE_METHOD(Juce, "automation lands on the input that it came with") {
    Processor processor;
    setQuality(processor, GENERATE(0, 1, 2, 3));
    prepare(processor, 1);
    const Channel output = playAligned(
        processor, sine(1000, 2), {[&](int sample) { set(processor, Id::pitch, sample < second ? 0 : 5); }});
    CHECK(pitchHz(output, 0.93, 0.04) == Approx(1000).epsilon(0.01));
    CHECK(pitchHz(output, 1.03, 0.04) == Approx(shifted(1000, 5)).epsilon(0.01));
}

TEST_CASE_METHOD(Juce, "the sizes of the blocks, and the SNR meter, change no sample") {
    const int source = GENERATE(0, 1);
    const auto render = [&](const std::vector<int>& blockSamples, bool watched) {
        Processor processor;
        set(processor, Id::source, source);
        set(processor, Id::speed, 0.7);
        set(processor, Id::pitch, -3);
        set(processor, Id::cycleSeconds, 0.4321);
        processor.setNonRealtime(true);
        processor.clipSlot().setPlaying(true);
        processor.meters().snr.setWatched(watched);
        prepare(processor, 2);
        Audio output = play(processor, {noise(second, 0.2, 1), sine(300, 1)}, {.blockSamples = blockSamples});
        CHECK(processor.meters().snr.pop().has_value() == watched);
        return output;
    };
    const Audio reference = render({512}, false);
    CHECK(peak(reference[0]) > 0.1);
    CHECK((render({0, 1, 37, 4096, 63, 9000}, false) == reference));
    CHECK((render({512}, true) == reference));
}

TEST_CASE_METHOD(Juce, "a change of quality takes effect and is reported") {
    Processor processor;
    prepare(processor, 1);
    const int before = processor.getLatencySamples();
    set(processor, Id::quality, 0);
    REQUIRE(eventually([&] { return processor.getLatencySamples() < before; }));
    CHECK(clickErrorMs(playAligned(processor, clicksAt({5000}, second / 2)), 5000) == 0);
}

TEST_CASE_METHOD(Juce, "a freeze outlasts the history") {
    Processor processor;
    prepare(processor, 1);
    Channel input = sine(330, 1);
    input.resize(static_cast<std::size_t>(players::historySeconds + 8) * second);
    const Channel output = playAligned(
        processor, input, {[&](int sample) { set(processor, Id::freeze, sample >= second / 2); }});
    CHECK(amplitudeAt(part(output, std::ssize(output) - second, second / 10), 330, hostRateHz) ==
          Approx(0.5).margin(0.1));
}

TEST_CASE_METHOD(Juce, "the whole history can be read") {
    Processor processor;
    set(processor, Id::speed, 4);
    set(processor, Id::cycle, 6);
    prepare(processor, 1);
    Song song;
    song.beatsPerMinute = 60;
    Channel input = sine(330, 2);
    input.resize(49 * second);
    CHECK(pitchHz(playAligned(processor, input, {.song = &song}), 48.1, 0.3) == Approx(330).margin(1));
}

TEST_CASE_METHOD(Juce, "a sample that is not finite reaches neither the wet nor the dry output") {
    Processor processor;
    set(processor, Id::mix, 50);
    prepare(processor, 1);
    Channel input = sine(440, 1);
    input[1000] = std::nanf("");
    input[2000] = std::numeric_limits<float>::infinity();
    CHECK(allFinite(play(processor, {input})));
}

} // namespace
} // namespace lapse::rig
