#include "Cli/Workspace.h"

#include <catch2/catch.hpp>

#include <cmath>

namespace lapse::clitest {

TEST_CASE_METHOD(Workspace, "a voice sounds at its own pitch, level and side, and a pan makes mono stereo") {
    const std::string flags = GENERATE("", "--quality instant", "--reverse -p 3 -t 1.2");
    INFO(flags);
    save("in.wav", sines(48000));
    succeed("lapse render in.wav out.wav --level -60 --voice -12:-6:-100 --voice=+7::100 " + flags);
    const Sound output = load("out.wav");
    REQUIRE(output.channels == 2);
    CHECK(frequencyHz(output, 12000, 24000, 0) == Approx(220).epsilon(0.002));
    CHECK(frequencyHz(output, 12000, 24000, 1) == Approx(659.26).epsilon(0.002));
    std::array<double, 2> energies{};
    for (int value = 2 * 12000; value < 2 * 36000; ++value)
        energies[value % 2] += std::pow(output.samples[value], 2);
    CHECK(10 * std::log10(energies[0] / energies[1]) == Approx(-6).margin(0.7));
}

TEST_CASE_METHOD(Workspace, "a voice follows --varispeed, and with no pan leaves mono as it is") {
    save("in.wav", sines(24000));
    succeed("lapse render in.wav out.wav --level -60 --voice 7 -t 2 --varispeed");
    const Sound output = load("out.wav");
    CHECK(output.channels == 1);
    CHECK(frequencyHz(output, 12000, 24000) == Approx(659.26 / 2).epsilon(0.002));
}

TEST_CASE_METHOD(Workspace, "a voice that cannot be given is refused, or answered") {
    save("in.wav", sines(4800));
    write("map.txt", "0 0\n2400 4800\n");
    const std::string render = "lapse render in.wav out.wav ";
    refuse(render + "--voice 25", 2, "--voice's pitch in semitones takes a number from -24 to 24, not '25'");
    refuse(render + "--voice :3", 2, "pitch in semitones");
    refuse(render + "--voice 7,-3", 2, "pitch in semitones");
    refuse(render + "--voice 7:nan", 2, "level in dB takes a number from -60 to 6");
    refuse(render + "--voice 7:0:left", 2, "pan in percent");
    refuse(render + "--voice 7:0:0:1", 2, "SEMITONES[:LEVEL[:PAN]]");
    refuse(render + "--voice 1 --voice 2 --voice 3 --voice 4", 2, "at most three");
    refuse(render + "--level 7", 2, "--level takes");
    refuse(render + "--voice 7 --varispeed -M map.txt", 2, "time map");
    refuse(render + "--voice -20 --varispeed -t 2", 1, "a shift of -32");
    save("in.wav", sines(4800, 3));
    CHECK_THAT(succeed(render + "--voice 7:0:50").err, Catch::Contains("no voice is panned"));
}

} // namespace lapse::clitest
