#include "Cli/Workspace.h"
#include "Formats/Audio/InputFile.h"

#include <catch2/catch.hpp>

#include <random>

namespace lapse::clitest {

TEST_CASE_METHOD(Workspace, "a reader that has sought gives what one pass gives at that place") {
    const auto [name, encoding, leastDepthDb] = GENERATE(table<std::string, std::string, double>({
        {"a.wav", "-c:a pcm_s24le", 200},
        {"a.aiff", "", 200},
        {"a.flac", "", 200},
        {"alac.m4a", "-c:a alac", 200},
        {"a.wv", "", 200},
        {"a.mp3", "-q:a 2", 100},
        {"no length.mp3", "-write_xing 0", 100},
        {"a.ogg", "-c:a libvorbis", 100},
        {"a.opus", "", 40},
        {"a.m4a", "-aac_pns 0 -b:a 256k", 80},
    }));
    CAPTURE(name);
    // In noise, a place that is one sample off has nothing in common with the right one.
    Sound noise{44100, 2, std::vector<float>(std::size_t{2} * 44100 * 6)};
    std::mt19937 random(1);
    for (float& value : noise.samples)
        value = static_cast<float>(random() % 2001) / 4000 - 0.25F;
    save("in.wav", noise);
    succeed("ffmpeg -i in.wav " + encoding + " '" + name + "'");

    formats::InputFile file(path(name));
    std::vector<float> whole(2 * noise.samples.size());
    whole.resize(formats::readFully(*file.open(), whole, 2).size());
    const auto reader = file.openToSeek();
    constexpr int settlingSamples = 20000, comparedSamples = 5000;
    std::vector<float> sought(std::size_t{2} * (settlingSamples + comparedSamples));
    for (const int sample : {200001, 31337, 0, 123456}) {
        CAPTURE(sample);
        REQUIRE(reader->seek(sample));
        REQUIRE(formats::readFully(*reader, sought, 2).size() == sought.size());
        const auto expected = whole.begin() + 2 * (sample + settlingSamples);
        CHECK(nullDepthDb({44100, 2, {expected, expected + 2 * comparedSamples}},
                          {44100, 2, {sought.end() - 2 * comparedSamples, sought.end()}}) > leastDepthDb);
        // A seek past the end gives nothing, and does no harm to the next.
        CHECK((!reader->seek(std::ssize(whole)) || reader->read(sought) == 0));
    }
}

TEST_CASE_METHOD(Workspace, "the length of a long MP3 that states none is guessed") {
    succeed("ffmpeg -f lavfi -i anoisesrc=d=10:r=8000 -q:a 2 -write_xing 0 -id3v2_version 0 part.mp3 && "
            "for part in $(seq 100); do cat part.mp3; done > long.mp3");
    formats::InputFile file(path("long.mp3"));
    const auto guess = static_cast<double>(file.openToSeek()->info().sampleCount.value_or(0));
    CHECK(guess == Approx(static_cast<double>(file.countSamples())).epsilon(0.01));
}

} // namespace lapse::clitest
