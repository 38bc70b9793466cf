#include "Formats/Audio/InputFile.h"
#include "Plugin/Recordings.h"

namespace lapse::rig {
namespace {

std::string exported(Processor& processor, const juce::File& target) {
    processor.exportClip(target);
    REQUIRE(eventually([&] { return !processor.exporter().doneShare(); }));
    return processor.notice().latest().text;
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
    const players::Clip clip(rateHz, input);
    const players::ClipFeed feed(clip, {true, 1, 2}, samplesIn(1), false);
    for (const int channel : {0, 1})
        feed.read(clip, 0, channel, 2, loop.emplace_back(samplesIn(1)));
    CHECK(
        std::ranges::equal(part(loop[1], 0, samplesIn(0.99)), part(input[1], samplesIn(1), samplesIn(0.99))));
    const auto result = recordingIn(scratch / "out.wav");
    CHECK((result->sampleRateHz == rateHz && result->samples() == samplesIn(1.25)));
    CHECK((audioOf(*result) == render(settings, loop)));
}

TEST_CASE_METHOD(Juce, "an exported loop has no click at its seam") {
    const Scratch scratch;
    const auto processor = withClip(scratch.write("in.wav", {sine(200, 3)}));
    // From a crest to a trough.
    processor->clipSlot().setLoop({true, 1.00125, 1.50375});
    set(*processor, Id::speed, GENERATE(1, 0.7));
    set(*processor, Id::reverse, GENERATE(0, 1));
    exported(*processor, scratch / "out.wav");
    const Channel once = audioIn(scratch / "out.wav").at(0);
    Channel twice = once;
    twice.insert(twice.end(), once.begin(), once.end());
    // The tone itself moves by 0.013 a sample, and the cut by 1.
    CHECK(peak(part(difference(twice, 1), second / 10, std::ssize(once))) < 0.03);
}

TEST_CASE_METHOD(Juce, "an export has the tempo and the key that are heard, and the file's title") {
    const std::string name =
        GENERATE(as<std::string>{}, "out.wav", "out.aiff", "out.flac", "out.mp3", "out.opus", "out.m4a");
    CAPTURE(name);
    const Scratch scratch;
    runFfmpeg({"-i", scratch.write("in.wav", {sine(220, 2)}).getFullPathName(), "-metadata", "INITIALKEY=Am",
               "-metadata", "TEMPO=50", "-metadata", juce::String::fromUTF8("title=Étude \"1\""),
               (scratch / "in.flac").getFullPathName()});
    const auto processor = withClip(scratch / "in.flac");
    processor->keepUp();
    set(*processor, Id::clipTempo, 100);
    set(*processor, Id::speed, 0.75);
    set(*processor, Id::pitch, 2);
    exported(*processor, scratch / name);
    formats::Metadata metadata = recordingIn(scratch / name)->metadata;
    CHECK(metadata.tempoBpm() == 75);
    CHECK(!metadata.tags.contains("TEMPO"));
    CHECK(formats::takeTag(metadata.tags, "INITIALKEY") == "Bm");
    CHECK(formats::takeTag(metadata.tags, "TITLE") == "Étude \"1\"");
}

TEST_CASE_METHOD(Juce, "an export of the whole clip moves its cues, and one of a loop has none") {
    const Scratch scratch;
    juce::StringPairArray cue;
    cue.set("NumCuePoints", "1");
    cue.set("Cue0Offset", juce::String(second / 2));
    const auto processor = withClip(scratch.write("in.wav", {sine(220, 2)}, hostRateHz, cue));
    set(*processor, Id::speed, 0.5);
    const bool reverse = GENERATE(false, true);
    set(*processor, Id::reverse, reverse ? 1 : 0);
    exported(*processor, scratch / "whole.wav");
    CHECK(recordingIn(scratch / "whole.wav")->metadata.cues.at(0).place == (reverse ? 3 : 1) * second);
    processor->clipSlot().setLoop({true, 1, 2});
    exported(*processor, scratch / "loop.wav");
    CHECK(recordingIn(scratch / "loop.wav")->metadata.cues.empty());
}

TEST_CASE_METHOD(Juce, "an export holds only the part that is isolated") {
    const Scratch scratch;
    const bool isStereo = GENERATE(true, false);
    const juce::File file =
        scratch.write("in.wav", isStereo ? Audio{sine(440, 1), sine(660, 1)} : Audio{sine(660, 1)});
    plugin::ExportJob job;
    job.clip = recordingIn(file);
    job.target = scratch / "out.wav";
    job.controls.isolation.part = Part::right;
    plugin::Notice notice;
    plugin::Exporter exporter(notice);
    exporter.start(job);
    REQUIRE(eventually([&] { return !exporter.doneShare(); }));
    const Channel left = audioIn(job.target).at(0);
    CHECK(amplitudeAt(middleHalf(left), 660, hostRateHz) == Approx(0.5).margin(0.02));
    CHECK(amplitudeAt(middleHalf(left), 440, hostRateHz) < 0.005);
}

TEST_CASE_METHOD(Juce, "closing during an export leaves no file of it") {
    const std::string name = GENERATE(as<std::string>{}, "out.wav", "out.mp3", "out.m4a");
    CAPTURE(name);
    const Scratch scratch;
    auto processor = withClip(scratch.write("in.wav", {sine(220, 60)}));
    set(*processor, Id::speed, 0.05);
    processor->exportClip(scratch / name);
    REQUIRE(eventually([&] { return processor->exporter().doneShare().value_or(1) > 0; }));
    CHECK(scratch.folder.getNumberOfChildFiles(juce::File::findFilesAndDirectories) > 1);
    processor.reset();
    CHECK(scratch.folder.getNumberOfChildFiles(juce::File::findFilesAndDirectories) == 1);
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
    const Channel output = audioIn(scratch / "out.wav").at(0);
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
        CHECK_THAT(message, Catch::StartsWith(pattern == "*.caf"
                                                  ? "Exported, but these tags are left out of caf: BPM. /"
                                              : isFloat ? "Exported /"
                                                        : "Exported, but turned down by 3."));
        CHECK((message.find("resampled to 48000 Hz") != std::string::npos) == isOpus);

        // ffmpeg is told the format, so that it refuses any other.
        const std::string format = isOpus ? "ogg" : pattern.substring(2).toStdString();
        runFfmpeg({"-f", format, "-i", target.getFullPathName(), "-ar", "48000", "-c:a", "pcm_f32le", "-y",
                   (scratch / "back.wav").getFullPathName()});
        const Channel back = audioIn(scratch / "back.wav").at(0);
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

    const auto decoded = recordingIn(scratch / name);
    CHECK(decoded->seconds() == Approx(4).margin(0.06));
    CHECK((!decoded->awaitEnding().isDamaged && decoded->metadata.tempoBpm() == 96));
    formats::InputFile file((scratch / name).getFullPathName().toStdString());
    Channel expected(5 * second);
    expected.resize(formats::readFully(*file.open(), expected, 1).size());
    CHECK((audioOf(*decoded).at(0) == expected));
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
