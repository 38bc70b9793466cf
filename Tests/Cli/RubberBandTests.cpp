#include "Cli/CommandLine.h"
#include "Cli/Workspace.h"

#include <catch2/catch.hpp>
#include <sndfile.h>

#include <algorithm>
#include <iterator>
#include <sstream>

namespace lapse::clitest {

TEST_CASE_METHOD(Workspace, "a script for Rubber Band runs through a link of that name, or with no command") {
    save("demo", sines(24000));
    save("in.flac", sines(24000), SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
    write("map.txt", "0 0\n12000 20000\n24000 32000\n");
    succeed("ln -s \"$(command -v lapse)\" rubberband && lapse render demo expected.wav -T 0.75 -p -2 -F -M "
            "map.txt");
    for (const std::string line :
         {"./rubberband -q --tempo 0.75 --pitch -2 --formant --timemap map.txt demo out.wav",
          "./rubberband demo out.wav -qFT0.75 -p-2 -Mmap.txt",
          "lapse --qui --temp=0.75 --pitch -2 -F --timem map.txt demo out.wav"}) {
        INFO(line);
        write("out.wav", ""); // as pyrubberband leaves it
        CHECK(succeed(line).err.empty());
        CHECK((read("out.wav") == read("expected.wav")));
    }
    succeed("./rubberband -t 2 in.flac tmp.Xa81kQ");
    CHECK(read("tmp.Xa81kQ").starts_with("fLaC"));
    refuse("./rubberband -t 2 in.flac out.w64", 2, "needs an extension");
    CHECK_THAT(succeed("./rubberband --version").out, Catch::StartsWith("lapse "));
    CHECK(succeed("./rubberband -H").out == succeed("lapse render --help").out);
}

TEST_CASE("Rubber Band's flags are our nearest settings, and our own flags win") {
    using enum Quality;
    const auto [flags, quality, transients] = GENERATE(
        table<std::string, Quality, double>({{"-3", studio, 0.5},
                                             {"--fine -c5", studio, 0.5},
                                             {"-2", balanced, 0.5},
                                             {"--fast --window-long", studio, 0.5},
                                             {"-3 --window-short", balanced, 0.5},
                                             {"--no-transients", studio, 0},
                                             {"--crisp 2", studio, 0},
                                             {"--crispness 4", studio, 0.25},
                                             {"--bl-transients", studio, 0.25},
                                             {"--detector-soft", studio, 0.25},
                                             {"--detector-perc", studio, 0.75},
                                             {"-c 6 --no-transients", studio, 1},
                                             {"--quality live --transients 0.1 -2 -c 6", live, 0.1}}));
    INFO(flags);
    std::istringstream line(flags + " -p -2 in.wav out.wav");
    const auto options = std::get<cli::RenderOptions>(
        cli::parseCommandLine("rubberband-r3", {std::istream_iterator<std::string>(line), {}}));
    CHECK(options.quality == quality);
    CHECK(options.converter.tone.transients == transients);
    CHECK((options.pitchSemitones == -2 && options.ignoredFlags.empty()));
}

TEST_CASE_METHOD(Workspace, "the flags that have no counterpart change nothing, and get one notice") {
    save("in.wav", sines(6000, 2));
    const Outcome outcome = succeed("lapse -q -t 1.3 -RLP --realtime --loose --precise --threads "
                                    "--no-threads --no-lamination --smoothing "
                                    "--pitch-hq --centre-focus -d1 in.wav -");
    CHECK((outcome.out == succeed("lapse render -t 1.3 in.wav -").out));
    CHECK_THAT(outcome.err,
               Catch::Contains("no effect") && Catch::Contains("--realtime") && Catch::Contains("--debug"));
    CHECK(std::ranges::count(outcome.err, '\n') == 1);
}

TEST_CASE_METHOD(Workspace, "with --ignore-clipping the overs are clamped and the level is kept") {
    save("saw.wav", synthesise(20000, 1, [](int sample, int) { return sample % 240 / 120.0 - 1; }));
    succeed("lapse -t 1.4 -p 3 saw.wav float.wav --bits float && lapse -t 1.4 -p 3 --ignore-clipping saw.wav "
            "out.wav");
    Sound expected = load("float.wav");
    REQUIRE(peakOf(expected) > 1.02);
    for (float& sample : expected.samples)
        sample = std::clamp(sample, -1.0F, 1.0F);
    CHECK(nullDepthDb(expected, load("out.wav")) > 75);
}

} // namespace lapse::clitest
