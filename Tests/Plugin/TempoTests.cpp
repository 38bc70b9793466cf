#include "Demo/DemoLoop.h"
#include "Players/Tempo/Tempo.h"
#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

/// Kicks and snares on the beats and a tick between them, each up to 4 ms out of time.
Channel drumsAt(double beatsPerMinute, double seconds, double sampleRateHz = hostRateHz) {
    Channel channel(samplesIn(seconds + 1, sampleRateHz));
    std::mt19937 random(7);
    for (int eighth = 0; eighth * 30 / beatsPerMinute < seconds - 0.01; ++eighth) {
        const double lateSeconds = 0.004 * static_cast<double>(random() % 100) / 100;
        addAt(channel,
              eighth % 2 == 1 ? noise(300, 0.03, eighth) : (eighth % 4 == 0 ? kick() : snare(eighth)),
              samplesIn(eighth * 30 / beatsPerMinute + lateSeconds, sampleRateHz));
    }
    channel.resize(samplesIn(seconds, sampleRateHz));
    return channel;
}

double estimateOf(const Audio& audio, double sampleRateHz = hostRateHz) {
    return players::estimateTempo(audio, sampleRateHz).value_or(0);
}

TEST_CASE("a loop of whole bars gets its exact tempo") {
    const double tempo = GENERATE(87.5, 100.0, 123.45, 140.0), rate = GENERATE(22050, 96000);
    const int beats = GENERATE(4, 12, 16);
    CAPTURE(tempo, rate, beats);
    CHECK(estimateOf({drumsAt(tempo, beats * 60 / tempo, rate)}, rate) == Approx(tempo).margin(0.01));
}

TEST_CASE("audio of any other length gets the tempo of its beat") {
    const double tempo = GENERATE(92.0, 117.3, 144.0);
    const Channel left = drumsAt(tempo, 23.1);
    Channel right = left;
    for (float& sample : right)
        sample = -sample;
    CHECK(estimateOf({left, right}) == Approx(tempo).margin(0.15));

    demo::DemoLoop demo = demo::makeDemoLoop(hostRateHz);
    demo.left.resize(second * 83 / 10);
    CHECK(estimateOf({demo.left}) == Approx(demo.beatsPerMinute).margin(0.3));
}

TEST_CASE("what has no beat has no estimate") {
    for (const Channel& audio :
         {Channel(4 * second), noise(6 * second, 0.2, 1), sine(330, 4), sine(330, 0.01), Channel()})
        CHECK(estimateOf({audio}) == 0);
}

TEST_CASE_METHOD(Juce, "an opened clip sets its tempo, but a session's keeps the saved one") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("drums.wav", {drumsAt(132, 8 * 60.0 / 132)}));
    CHECK(eventually([&] { return processor->values()[Id::clipTempo] == 132; }));
    CHECK_THAT(processor->notice().latest().text, Catch::Contains("estimate"));

    set(*processor, Id::clipTempo, 66);
    Processor reopened;
    prepare(reopened, 1);
    restore(reopened, stateOf(*processor));
    reopened.clipSlot().waitUntilLoaded();
    reopened.keepUp();
    CHECK(reopened.values()[Id::clipTempo] == 66);
}

TEST_CASE_METHOD(Juce, "a tempo in the file's metadata comes before the estimate, if a clip can have it") {
    using Wav = juce::WavAudioFormat;
    const auto [tagged, tempo, remark] = GENERATE(
        table<const char*, double, const char*>({{"70.5", 70.5, "metadata"}, {"900", 132, "estimate"}}));
    const Scratch scratch;
    juce::StringPairArray acid;
    acid.set(Wav::acidTempo, tagged);
    acid.set(Wav::acidStretch, "1");

    const auto processor =
        withClip(scratch.write("acid.wav", {drumsAt(132, 8 * 60.0 / 132)}, hostRateHz, acid));
    processor->keepUp();
    CHECK(processor->values()[Id::clipTempo] == tempo);
    CHECK_THAT(processor->notice().latest().text, Catch::Contains(remark));
}

TEST_CASE_METHOD(Juce, "without a beat, a short clip's length gives its tempo, and a long one's does not") {
    const auto [seconds, tempo] = GENERATE(table<double, double>({{4.8, 100}, {30, 96}}));
    const Scratch scratch;
    const auto processor = withClip(scratch.write("tone.wav", {sine(220, seconds)}));
    processor->keepUp();
    CHECK(processor->values()[Id::clipTempo] == tempo);
    CHECK_THAT(processor->notice().latest().text, Catch::Contains("No beat"));
}

TEST_CASE_METHOD(Juce, "a target tempo leads a clip and the cycles only where the host has none") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("click.wav", {clicksAt({second}, 8 * second)}));
    set(*processor, Id::clipTempo, 120);
    set(*processor, Id::followTempo, 1);
    processor->setTargetTempo(80);
    processor->clipSlot().setPlaying(true);
    const bool hosted = GENERATE(false, true);
    Song song;
    song.beatsPerMinute = 60;
    const Channel output = playAligned(*processor, Channel(3 * second), {.song = hosted ? &song : nullptr});
    CHECK(clickErrorMs(output, (hosted ? 2 : 1.5) * second) < 1);
    CHECK(processor->meters().cycleSeconds == Approx(hosted ? 4 : 3));
}

} // namespace
} // namespace lapse::rig
