#include "Cli/Workspace.h"
#include "Formats/WavBytes.h"

#include <catch2/catch.hpp>

#include <cmath>
#include <numbers>

namespace lapse::clitest {
namespace {

/// Two tones that both repeat every 24000 samples.
Sound seamlessTones(int samples) {
    return synthesise(samples, 1, [](int sample, int) {
        const double phase = 2 * std::numbers::pi * sample / 24000;
        return 0.3 * std::sin(110 * phase + 1) + 0.2 * std::sin(277 * phase + 2);
    });
}

/// The sharpest bend in the waveform where the loop's end meets its start, over the sharpest in its middle.
double seamOverMiddle(const Sound& sound, std::int64_t start, std::int64_t end) {
    const auto sharpestNear = [&](std::int64_t centre) {
        const auto at = [&](std::int64_t sample) {
            return sound.samples.at(start + (sample - start) % (end - start));
        };
        double sharpest = 0;
        for (std::int64_t sample = centre - 2000; sample < centre + 2000; ++sample)
            sharpest = std::max<double>(sharpest, std::abs(at(sample - 1) - 2 * at(sample) + at(sample + 1)));
        return sharpest;
    };
    return sharpestNear(end) / sharpestNear((start + end) / 2);
}

} // namespace

TEST_CASE_METHOD(Workspace, "with --loop the output joins itself") {
    const std::string flags = GENERATE("-t 1.37", "-D 0.41 -p 3 --reverse");
    INFO(flags);
    save("in.wav", seamlessTones(24000));
    succeed("lapse render in.wav plain.wav --bits float " + flags +
            " && cat in.wav | lapse render - - --bits float --loop " + flags + " >loop.wav");
    const Sound plain = load("plain.wav"), loop = load("loop.wav");
    REQUIRE(loop.frames() == plain.frames());
    CHECK(seamOverMiddle(plain, 0, plain.frames()) > 5);
    CHECK(seamOverMiddle(loop, 0, loop.frames()) == Approx(1).margin(0.3));
}

TEST_CASE_METHOD(Workspace, "a file's own sustain loop stays seamless unasked") {
    save("plain.wav", seamlessTones(50000));
    write("sampler.wav", withChunks(read("plain.wav"), samplerChunkOf(57, 10000, 34000)));
    succeed("ffmpeg -i plain.wav -metadata LOOPSTART=10000 -metadata LOOPLENGTH=24000 game.flac");
    const auto seamOf = [&](const std::string& name) {
        succeed("lapse render -t 1.37 -p -2 --bits float " + name + " out.wav");
        return seamOverMiddle(load("out.wav"), 13700, 46580);
    };
    CHECK(seamOf("plain.wav") > 5);
    CHECK(seamOf("game.flac") == Approx(1).margin(0.3));
    CHECK(seamOf("sampler.wav") == Approx(1).margin(0.3));
    CHECK(chunkIn(read("out.wav"), "smpl").substr(44, 8) == littleEndian<4>(13700, 46579));
}

TEST_CASE_METHOD(Workspace, "a loop of one cycle keeps its one cycle, and its points say where it is") {
    save("plain.wav", synthesise(30000, 1, [](int sample, int) {
             return 0.4 * std::sin(std::numbers::pi * sample / 100);
         }));
    write("in.wav", withChunks(read("plain.wav"), samplerChunkOf(59, 15000, 15200)));
    succeed("lapse render in.wav out.wav -t 1.37 -p 12");
    const std::string sampler = chunkIn(read("out.wav"), "smpl");
    const std::int64_t start = formats::word32At(sampler, 44), end = formats::word32At(sampler, 48) + 1;
    CHECK(end - start == 100);
    const Sound output = load("out.wav");
    for (int sample = -5; sample < 5; ++sample)
        CHECK(output.samples.at(end + sample) == Approx(output.samples.at(start + sample)).margin(0.004));
    succeed("lapse render in.wav out.wav -D 1 -p 12");
    CHECK(load("out.wav").frames() == 48000);
}

TEST_CASE_METHOD(Workspace, "a loop that cannot be played changes nothing") {
    save("plain.wav", seamlessTones(12000));
    succeed("lapse render plain.wav expected.wav -t 1.37");
    for (const auto& [start, end] : {std::pair{5000, 12001}, {7000, 3000}}) {
        write("in.wav", withChunks(read("plain.wav"), samplerChunkOf(57, start, end)));
        succeed("lapse render in.wav out.wav -t 1.37");
        CHECK((load("out.wav").samples == load("expected.wav").samples));
    }
    save("empty.wav", sines(0));
    succeed("lapse render empty.wav out.wav --loop");
}

} // namespace lapse::clitest
