#include "Plugin/Recordings.h"

#include <filesystem>

#ifdef __linux__
#include <csignal>
#include <sys/resource.h>
#endif

namespace lapse::rig {
namespace {

std::string nameOf(const juce::File& file) {
    return file.getFullPathName().toStdString();
}

plugin::ClipRoom roomWithoutMemory(const Scratch& scratch) {
    return {formats::toPath(nameOf(scratch / "cache")), 0, 0};
}

TEST_CASE_METHOD(Juce, "a recording that does not fit in memory goes to a cache that has no name") {
    const Scratch scratch;
    const Audio input{noise(3 * second + 17, 0.2, 1), noise(3 * second + 17, 0.2, 2)};
    const std::string name = nameOf(scratch.write("in.wav", input));
    plugin::ClipRoom room = roomWithoutMemory(scratch);
    const bool fits = GENERATE(false, true);
    room.memoryBytes = fits ? 2 << 20 : 1 << 20;
    auto recording = plugin::openRecording(name, {room});
    std::filesystem::remove(formats::toPath(name));
    CHECK((audioOf(*recording) == input));
    CHECK((scratch / "cache").exists() == !fits);
#ifdef _WIN32
    recording.reset();
#endif
    CHECK((scratch / "cache").getNumberOfChildFiles(juce::File::findFiles) == 0);
}

TEST_CASE_METHOD(Juce, "a recording for which the cache has no room is refused with the cause") {
    const Scratch scratch;
    const std::string name = nameOf(scratch.write("in.wav", {sine(440, 2)}));
    plugin::ClipRoom room = roomWithoutMemory(scratch);
    SECTION("on a full disk") {
        room.spareDiskBytes = INT64_MAX;
        CHECK_THROWS_WITH(plugin::openRecording(name, {room}),
                          Catch::Contains("the disk is full") && Catch::Contains("cache"));
    }
    SECTION("if the folder cannot be made") {
        (scratch / "cache").create();
        CHECK_THROWS_WITH(plugin::openRecording(name, {room}),
                          Catch::Contains("needs room in") && Catch::Contains("cannot create"));
    }
}

#ifdef __linux__
// At 1000 Hz and 8 bits. It is a hole in the disk, and takes no time to write.
juce::File writeHours(const Scratch& scratch, int hours) {
    juce::MemoryOutputStream header;
    header << "RIFF";
    header.writeInt(36 + hours * 3'600'000);
    header << "WAVEfmt ";
    for (const int word : {16, 0x10001, 1000, 1000, 0x80001})
        header.writeInt(word);
    header << "data";
    header.writeInt(hours * 3'600'000);
    juce::File file = scratch / "hours.wav";
    file.replaceWithData(header.getData(), header.getDataSize());
    std::filesystem::resize_file(nameOf(file), 44 + hours * 3'600'000);
    return file;
}

TEST_CASE_METHOD(Juce, "a clip stops at the limit, or where the disk is full, and says so") {
    const Scratch scratch;
    const juce::File file = writeHours(scratch, 13);
    const bool diskIsFull = GENERATE(false, true);
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit tight{diskIsFull ? 10 * players::Clip::pageSamples * sizeof(float) + 100 : usual.rlim_cur,
                       usual.rlim_max};
    const auto usualHandler = std::signal(SIGXFSZ, SIG_IGN);
    const juce::String usualCache = juce::SystemStats::getEnvironmentVariable("XDG_CACHE_HOME", "");
    setenv("XDG_CACHE_HOME", nameOf(scratch.folder).c_str(), 1);
    setrlimit(RLIMIT_FSIZE, &tight);
    const auto processor = withClip(file);
    setrlimit(RLIMIT_FSIZE, &usual);
    setenv("XDG_CACHE_HOME", usualCache.toRawUTF8(), 1);
    std::signal(SIGXFSZ, usualHandler);

    CHECK((scratch / "Lapse").isDirectory());
    CHECK(processor->clipSlot().status().clip->seconds() == (diskIsFull ? 327.68 : 12 * 3600));
    CHECK_THAT(processor->notice().latest().text,
               Catch::Contains(
                   diskIsFull
                       ? "Only the first 5 minutes of the clip are loaded: it needs room in"
                       : "Only the first 720 minutes of the clip are loaded: it is longer than 12 hours"));
}
#endif

TEST_CASE_METHOD(Juce,
                 "a late part of a long file comes out of turn, and in the end is what one pass gives") {
    const std::string name = GENERATE(as<std::string>{}, "long.mp3", "long.opus", "long.flac");
    CAPTURE(name);
    const Scratch scratch;
    const juce::File file = scratch / name;
    // It takes this pair of tones 11 s to come round, so that no other page passes for the right one.
    const juce::File part = scratch.write("in.wav", {tones({4841.0 / 11, 7001.0 / 11}, 11, 0.3, 8000)}, 8000);
    runFfmpeg({"-stream_loop", "24", "-i", part.getFullPathName(), "-compression_level",
               name == "long.mp3" ? "9" : "0", "-b:a", "64k", file.getFullPathName()});

    const plugin::FileRecording recording(nameOf(file), {roomWithoutMemory(scratch), 0});
    const players::SampleRange late{recording.sampleAt(250), recording.sampleAt(253)};
    recording.await(late);
    const Channel early = recording.read(late);
    CHECK(recording.awaitEnding().problem.empty());

    formats::InputFile input(nameOf(file));
    Channel expected(recording.samples() + 1);
    expected.resize(formats::readFully(*input.open(), expected, 1).size());
    CHECK((recording.read({0, recording.samples()}) == expected));
    float worst = 0;
    for (std::int64_t sample = 0; sample < late.length(); ++sample)
        worst = std::max(worst, std::abs(early[sample] - expected[late.start + sample]));
    CHECK(worst < 0.003);
}

TEST_CASE_METHOD(Juce, "a large file whose later streams are wider than its first loses nothing of them") {
    const Scratch scratch;
    const juce::File joined = scratch / "joined.flac", later = scratch / "later.flac";
    runFfmpeg({"-i", scratch.write("a.wav", {sine(440, 1)}).getFullPathName(), "-ar", "22050",
               joined.getFullPathName()});
    runFfmpeg({"-i", scratch.write("b.wav", {sine(440, 2), sine(660, 2)}).getFullPathName(),
               later.getFullPathName()});
    juce::MemoryBlock bytes;
    later.loadFileAsData(bytes);
    joined.appendData(bytes.getData(), bytes.getSize());

    const auto recording = plugin::openRecording(nameOf(joined), {roomWithoutMemory(scratch), 0});
    REQUIRE((recording->channels == 2 && recording->sampleRateHz == hostRateHz));
    CHECK(recording->seconds() == Approx(3).margin(0.001));
    CHECK(pitchHz(audioOf(*recording)[1], 2, 0.5) == Approx(660).margin(0.5));
}

TEST_CASE("a recording's levels show where it is loud") {
    Channel left(200'000), right = left;
    left[70'000] = 0.5F;
    std::fill(right.begin() + 131'072, right.end(), -0.25F);
    const plugin::Recording recording(hostRateHz, {left, right});
    const plugin::Levels& levels = recording.levels();
    CHECK(levels.loudest() == 0.5F);
    CHECK(levels.over({0, 69'000}).high == 0);
    CHECK(levels.over({69'000, 71'000}).high == 0.5F);
    CHECK(levels.over({140'000, 190'000}).low == -0.25F);
    CHECK(levels.over({140'000, 190'000}).power == Approx(0.25 * 0.25 / 2));
}

TEST_CASE("a file's cues, loops and chapters come in order, and a loop has the name of its cue") {
    formats::Metadata metadata;
    metadata.cues = {
        {1, 3000, 0, "Solo", ""}, {2, 1000, 500, "", "Riff"}, {3, 99'000, 0, "Past the end", ""}};
    metadata.loops = {{1, 3000, 4000}, {9, 5000, 99'000}};
    metadata.chapters = {{2, 6, "Part \"two\""}};
    const std::vector<plugin::FileCue> expected{
        {"Riff", 1, 1.5}, {"Part \"two\"", 2, 0}, {"Solo", 3, 4}, {"", 5, 8}};
    CHECK((plugin::cuesIn(metadata, 1000, 8000) == expected));
}

} // namespace
} // namespace lapse::rig
