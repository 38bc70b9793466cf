#include "Formats/Audio/InputFile.h"
#include "Plugin/ClipFile.h"
#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

std::string exported(Processor& processor, const juce::File& target) {
    processor.exportClip(target);
    REQUIRE(eventually([&] { return !processor.exporter().doneShare(); }));
    return processor.notice().latest().text;
}

plugin::DecodedClip clipIn(const juce::File& file) {
    return plugin::readClip(file, [](double) { return true; }).value_or(plugin::DecodedClip{});
}

void runFfmpeg(juce::StringArray arguments) {
    for (const char* word : {"error", "-v", "-nostdin", "ffmpeg"})
        arguments.insert(0, word);
    juce::ChildProcess ffmpeg;
    REQUIRE(ffmpeg.start(arguments));
    REQUIRE(ffmpeg.readAllProcessOutput() == "");
}

TEST_CASE_METHOD(Juce, "an export is what the renderer makes of the loop, at the clip's own rate") {
    const Scratch scratch;
    const Audio input{tones({220, 331}, 3), noise(samplesIn(3), 0.1, 1)};
    const auto processor = withClip(scratch.write("in.wav", input, rateHz));
    set(*processor, Id::speed, 0.8);
    set(*processor, Id::pitch, -2);
    set(*processor, Id::taps, 20);
    processor->clipSlot().setLoop({true, 1, 2});
    (scratch / "out.wav").replaceWithText("An older export.");
    CHECK_THAT(exported(*processor, scratch / "out.wav"), Catch::StartsWith("Exported"));

    RenderSettings settings = stretchBy(1.25, -2, Quality::balanced);
    settings.tone.taps = 20;
    settings.loop = Loop{0, samplesIn(1)};
    Audio loop;
    for (const Channel& channel : input)
        loop.emplace_back(channel.begin() + samplesIn(1), channel.begin() + samplesIn(2));
    const players::Clip result = clipIn(scratch / "out.wav").clip;
    CHECK((result.sampleRateHz == rateHz && result.samples() == samplesIn(1.25)));
    CHECK((result.channels == render(settings, loop)));
}

TEST_CASE_METHOD(Juce, "an export runs backwards, and with varispeed, as the clip is heard") {
    const Scratch scratch;
    Channel input = sine(300, 1);
    std::ranges::copy(sine(500, 1), std::back_inserter(input));
    const auto processor = withClip(scratch.write("in.wav", {input}));
    set(*processor, Id::speed, 0.5);
    set(*processor, Id::reverse, 1);
    set(*processor, Id::varispeed, 1);
    exported(*processor, scratch / "out.wav");
    const Channel output = clipIn(scratch / "out.wav").clip.channels.at(0);
    REQUIRE(std::ssize(output) == 4 * second);
    CHECK(pitchHz(output, 0.5, 1) == Approx(250).margin(0.5));
    CHECK(pitchHz(output, 2.5, 1) == Approx(150).margin(0.5));
}

TEST_CASE_METHOD(Juce, "an export takes any of the renderer's formats, at a rate and a level that it holds") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("in.wav", {tones({440}, 1, 1.5, 44100)}, 44100));
    set(*processor, Id::speed, 0.5);
    for (const juce::String& pattern : juce::StringArray::fromTokens(plugin::exportFilePatterns, ";", "")) {
        const juce::File target = scratch / pattern.replace("*", "out").toStdString();
        CAPTURE(pattern);
        const bool isFloat = pattern == "*.wav" || pattern == "*.caf", isOpus = pattern == "*.opus";
        const std::string message = exported(*processor, target);
        CHECK_THAT(message, Catch::StartsWith(isFloat ? "Exported /" : "Exported, but turned down by 3."));
        CHECK((message.find("resampled to 48000 Hz") != std::string::npos) == isOpus);

        // ffmpeg is told the format, so that it refuses any other.
        const std::string format = isOpus ? "ogg" : pattern.substring(2).toStdString();
        runFfmpeg({"-f", format, "-i", target.getFullPathName(), "-ar", "48000", "-c:a", "pcm_f32le", "-y",
                   (scratch / "back.wav").getFullPathName()});
        const Channel back = clipIn(scratch / "back.wav").clip.channels.at(0);
        // ffmpeg leaves a short block of Vorbis over, and the padding of AAC's last frame.
        CHECK(std::ssize(back) == Approx(96000).margin(pattern == "*.m4a" ? 1115 : 150));
        CHECK(pitchHz(back, 0.5, 1) == Approx(440).margin(0.5));
        CHECK(peak(middleHalf(back)) == Approx(isFloat ? 1.5 : 1).epsilon(0.1));
    }
    CHECK_THAT(exported(*processor, scratch / "out.wma"), Catch::Contains("must end in .wav, .aiff"));
}

TEST_CASE_METHOD(Juce, "a clip has the samples that the renderer reads, and the tempo of its tags") {
    const auto [name, options] = GENERATE(
        table<std::string, std::string>({{"a.m4a", "-metadata tmpo=96"},
                                         {"b.m4a", "-c:a alac -metadata tmpo=96"},
                                         {"c.webm", "-metadata BPM=96"},
                                         {"no length.mp3", "-q:a 2 -write_xing 0 -metadata TBPM=96"}}));
    CAPTURE(name);
    const Scratch scratch;
    // A loud start, then silence: the first frame's bit rate suggests a much shorter file.
    Channel input = noise(4 * second, 0.2, 1);
    std::fill(input.begin() + second / 4, input.end(), 0.0F);
    juce::StringArray arguments{"-i", scratch.write("in.wav", {input}).getFullPathName()};
    arguments.addTokens(options, false);
    arguments.add((scratch / name).getFullPathName());
    runFfmpeg(arguments);

    const plugin::DecodedClip decoded = clipIn(scratch / name);
    CHECK(decoded.clip.seconds() == Approx(4).margin(0.06));
    CHECK((!decoded.cutShort && decoded.beatsPerMinute == 96));
    formats::InputFile file((scratch / name).getFullPathName().toStdString());
    Channel expected(5 * second);
    expected.resize(formats::readFully(*file.open(), expected, 1).size());
    CHECK((decoded.clip.channels.at(0) == expected));
}

TEST_CASE_METHOD(Juce, "an export that is cancelled or cannot be made leaves every file as it was") {
    const Scratch scratch;
    const juce::File clip = scratch.write("in.wav", {sine(220, 120)}), target = scratch / "out.wav";
    const std::int64_t clipBytes = clip.getSize();
    target.replaceWithText("An older export.");
    const auto processor = withClip(clip);
    set(*processor, Id::speed, 0.05);

    processor->exportClip(target);
    REQUIRE(eventually([&] { return processor->exporter().doneShare().value_or(1) > 0; }));
    processor->exporter().cancel();
    CHECK_THAT(processor->notice().latest().text, Catch::Contains("cancelled"));

    clip.createSymbolicLink(scratch / "link.wav", true);
    CHECK_THAT(exported(*processor, clip), Catch::Contains("clip's own file"));
    CHECK_THAT(exported(*processor, scratch / "link.wav"), Catch::Contains("clip's own file"));
    CHECK_THAT(exported(*processor, scratch / "no folder/out.wav"),
               Catch::Contains("No such file or directory"));

    CHECK((target.loadFileAsString() == "An older export." && clip.getSize() == clipBytes));
    CHECK(scratch.folder.getNumberOfChildFiles(juce::File::findFilesAndDirectories) == 3);
}

} // namespace
} // namespace lapse::rig
