#include "Cli/MapFile.h"
#include "Cli/Workspace.h"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>

namespace lapse::clitest {
namespace {

using Points = std::vector<std::pair<double, double>>;

Points pointsIn(const std::string& text, cli::MapKind kind = cli::MapKind::time) {
    Points points;
    for (const cli::MapPoint& point : cli::parseMap(text, kind, "map").points)
        points.emplace_back(point.inputFrame, point.value);
    return points;
}

std::string asUtf16(const std::string& ascii, bool isBigEndian) {
    std::string bytes;
    for (const char letter : ascii)
        bytes += isBigEndian ? std::string{'\0', letter} : std::string{letter, '\0'};
    return bytes;
}

} // namespace

TEST_CASE("a map reads the same however it was saved") {
    const std::string plain = "0 0\n44100 66150\n88200 100000\n";
    const std::string text = GENERATE_COPY(
        as<std::string>{}, std::string(plain), "0 0\r\n44100 66150\r\n88200 100000",
        "0 0\r44100 66150\r88200 100000\r", "\xEF\xBB\xBF" + plain, "\xFF\xFE" + asUtf16(plain, false),
        "\xFE\xFF" + asUtf16(plain, true), asUtf16(plain, false), "0\t0\n44100\t66150\n88200\t100000\n",
        "0,0\n44100, 66150\n88200 ,100000,\n,,\n", "source;target\n0;0\n44100;66150\n88200;100000\n",
        "\n  0   0  \n\n44100 66150\n\n88200 100000\n\n",
        "# Caf\xE9\n0 0 # start\n// bar 2\n44100 66150\n88200 100000\n", "Take 2 time map\nin out\n" + plain,
        "\"0\",\"0\"\n\"44100\",\"66150\"\n\"88200\",\"100000\"\n", "0.0 0.0\n4.41e4 66150.00\n88200 1E+5\n",
        "0 0\n" + plain);
    INFO(text);
    CHECK(pointsIn(text) == Points{{0, 0}, {44100, 66150}, {88200, 100000}});
}

TEST_CASE("three decimals are a fraction in a map that shows its mark to be a decimal point") {
    CHECK(pointsIn("512.500 600.000\n44100.000 66150.250\n") == Points{{512.5, 600}, {44100, 66150.25}});
}

TEST_CASE("pitch and frequency maps give semitones") {
    CHECK(pointsIn("0;-1,5\n100;+2\n200;\xE2\x88\x92"
                   "3\n",
                   cli::MapKind::pitch) == Points{{0, -1.5}, {100, 2}, {200, -3}});
    CHECK(pointsIn("0 0.5\n100 2\n", cli::MapKind::frequency) == Points{{0, -12}, {100, 12}});
    CHECK_THROWS_WITH(pointsIn("0 1\n100 0\n", cli::MapKind::frequency), Catch::Contains("line 2"));
}

TEST_CASE("a wrong or ambiguous map gets an error that names the line") {
    const auto [text, error] = GENERATE(table<std::string, std::string>({
        {"0 0\n500 600\n\n400 700\n", "line 4: input frame 400 does not come after 500 on line 2"},
        {"0 0\r\n500 600\r\n600 599\r\n", "line 3: output frame 599 does not come after"},
        {"0 0\n44,100 66,150\n", "line 2: '44,100' could be thousands"},
        {"0 0\n44.100 66.150\n", "line 2: '44.100' could be thousands"},
        {"0,0\n44,100,66,150\n", "line 2: expected two numbers"},
        {"0.0 0.0\n100.5 200.5\n100.25 300\n", "line 3: input frame 100.25 does not come after 100.5"},
        {"0 0\n100\n", "line 2: expected two numbers"},
        {"0 0\n100 nan\n", "line 2: 'nan' is not a number"},
        {"0 0\n1e999 5\n", "line 2: '1e999' is not a number"},
        {"0 0\n-5 5\n", "line 2: '-5' cannot be a frame number"},
        {"O 100\n200 300\n", "line 1: 'O' is not a number"},
        {"output,input\n100,200\n", "line 1: the header has the columns the other way round"},
        {"from (ms),to (ms)\n100,200\n", "line 1: the header names other units"},
        {"# nothing\n", "no line with two numbers"},
        {std::string("RIFF\0\0\0\0WAVE", 12), "not text"},
    }));
    CHECK_THROWS_WITH(pointsIn(text), Catch::Contains(error));
}

TEST_CASE_METHOD(Workspace, "a map that does not fit the input, or is too large, is refused") {
    save("in.wav", sines(96000));
    const auto refuseMap = [&](const std::string& text, const std::string& flags, const std::string& cause) {
        write("map.txt", text);
        refuse("lapse render in.wav out.wav " + flags + " map.txt", 1, "map.txt: " + cause);
    };
    refuseMap("0 0\n5000 6000\n4000 7000\n", "-M", "line 3: input frame 4000 does not come after");
    refuseMap("0 0\n96001 100000\n", "-M", "line 2: input frame 96001 is past the end");
    refuseMap("0 0\n50000 200000\n", "-t 2 -M", "line 2: output frame 200000 is at or past the end");
    refuseMap("0 0\n96000 100000\n", "-t 2 -M", "line 2: the map makes the output 100000 frames long");
    refuseMap("0 0\n100 5000000000\n", "-M", "line 2: output frame 5000000000 would take over an hour");
    refuseMap("0 0\n1 2\n2 3\n", "-M", "line 3: the map ends at frame 2, which looks like seconds");
    refuseMap("0 0\n0.1 0.15\n0.25 0.4\n1.5 2.25\n", "-t 1.5 -M",
              "line 4: the map ends at frame 1.5, which looks like seconds");
    refuseMap("0 0\n5000 20\n", "-p 5 --pitchmap", "line 2: the shift comes to 25 semitones");
    std::string many;
    for (std::size_t point = 0; point <= cli::maxMapPoints; ++point)
        many += std::to_string(point) + " 1\n";
    refuseMap(many, "--pitchmap", "line 100001: a map may have at most 100000 points");
    refuse("lapse render in.wav out.wav -M /dev/zero", 1, "a map may be at most 8 MB");
}

TEST_CASE_METHOD(Workspace, "an uneven time map puts every anchor on target and gives the exact length") {
    const std::vector<std::pair<int, int>> anchors{
        {20000, 31000}, {45000, 47000}, {60000, 90001}, {90000, 118000}};
    Sound clicks = synthesise(110000, 1, [](int, int) { return 0; });
    std::string map = "0 0\n";
    for (const auto& [inputFrame, outputFrame] : anchors) {
        clicks.samples[inputFrame] = 0.5;
        map += std::to_string(inputFrame) + " " + std::to_string(outputFrame) + "\n";
    }
    save("in.wav", clicks);
    write("map.txt", map);

    const auto [flags, frames] = GENERATE(table<std::string, int>({{"", 138000}, {"-t 1.5", 165000}}));
    succeed("lapse render in.wav out.wav -M map.txt " + flags);
    const Sound output = load("out.wav");
    REQUIRE(output.frames() == frames);
    for (const auto& [inputFrame, outputFrame] : anchors) {
        const auto near = output.samples.begin() + outputFrame;
        const auto loudest =
            std::ranges::max_element(near - 6000, near + 6000, {}, [](float each) { return std::abs(each); });
        CHECK(std::abs(loudest - near) <= 24); // half a millisecond
        CHECK(std::abs(*loudest) > 0.2);
    }
}

TEST_CASE_METHOD(Workspace, "a map that stands still or leaps keeps the anchors around that on target") {
    // Each has clicks at 10000, 40000 and 60000, and ends with the input.
    const auto [map, middleFrame, isWarned] = GENERATE(table<std::string, int, bool>(
        {{"0 15000\n10000 30000\n40000 60000\n", 60000, false},                            // a lead-in
         {"10000 30000\n20000 35000\n20000 50000\n40000 60000\n", 60000, false},           // a rest
         {"10000 30000\n20000 35000\n20100 50000\n40000 60000\n", 60000, true},            // nearly one
         {"10000 30000\n15000 40000\n35000 40100\n40000 50000\n", 50000, true},            // a pause squeezed
         {"5000 0\n10000 30000\n15000 40000\n35000 40000\n40000 50000\n", 50000, true}})); // and cut
    INFO(map);
    save("plain.wav", synthesise(70000, 1, [](int frame, int) {
             return frame == 10000 || frame == 40000 || frame == 60000 ? 0.5 : 0;
         }));
    succeed("ffmpeg -i plain.wav -metadata 'LYRICS=[00:01.25]la' in.flac");
    write("map.txt", map + "60000 96000\n70000 105000\n");
    const Outcome outcome = succeed("lapse -q --time 1.5 --timemap map.txt in.flac out.flac --json");
    CHECK((outcome.err.find("map.txt: line ") != std::string::npos) == isWarned);
    CHECK_THAT(outcome.out, Catch::Contains("\"input_frames\": 70000"));
    CHECK_THAT(read("out.flac"), Catch::Contains("[00:02.00]la"));
    const Sound output = load("out.flac");
    REQUIRE(output.frames() == 105000);
    for (const int outputFrame : {30000, middleFrame, 96000}) {
        const auto near = output.samples.begin() + outputFrame;
        const auto loudest =
            std::ranges::max_element(near - 6000, near + 6000, {}, [](float each) { return std::abs(each); });
        CHECK(std::abs(loudest - near) <= 24);
        CHECK(std::abs(*loudest) > 0.2);
    }
}

TEST_CASE_METHOD(Workspace, "a lead-in is silent, and an aligner's small steps leave no gaps") {
    save("in.wav", sines(48128));
    std::string map = "0 24000\n";
    int outputFrame = 24000;
    for (int inputFrame = 0, step = 0; inputFrame < 48128; ++step) {
        inputFrame += step % 5 == 1 ? 0 : 512;
        outputFrame += step % 5 == 3 ? 0 : 512;
        map += std::to_string(inputFrame) + " " + std::to_string(outputFrame) + "\n";
    }
    write("map.txt", map);
    CHECK(succeed("lapse render -q in.wav out.wav -M map.txt --bits float").err.empty());
    const Sound output = load("out.wav");
    REQUIRE(output.frames() == outputFrame);
    const auto peakAt = [&](int start, int frames) {
        return peakOf({48000, 1, {output.samples.begin() + start, output.samples.begin() + start + frames}});
    };
    CHECK(peakAt(0, 20000) < 0.001);
    for (int start = 26000; start < outputFrame - 2000; start += 200)
        REQUIRE(peakAt(start, 200) == Approx(0.4).margin(0.1));
}

TEST_CASE_METHOD(Workspace, "a map may hold fractions, and end on or just past the last frame") {
    save("in.wav", sines(24000));
    write("map.txt", "0 0\n10000 20001\n");
    succeed("lapse render in.wav expected.wav -t 1.5 -M map.txt");
    for (const std::string end :
         {"", "23999 36000", "23999.4 35999.7", "24000.0 36000.0", "24000.6 36000.9"}) {
        INFO(end);
        write("map.txt", "0.0 0.0\n0.2 0.3\n9999.75 20000.5\n" + end);
        succeed("lapse render in.wav out.wav -t 1.5 -M map.txt");
        CHECK((read("out.wav") == read("expected.wav")));
    }
}

TEST_CASE_METHOD(Workspace,
                 "with --varispeed the pitch follows each part of a time map, beneath a pitch map") {
    save("in.wav", sines(72000));
    write("time.txt", "24000 48000\n48000 64000\n");
    write("pitch.txt", "12000 7\n24000 0\n");
    succeed("lapse render in.wav out.wav --varispeed -M time.txt --pitchmap pitch.txt");
    const Sound output = load("out.wav");
    for (const auto& [sample, hz] : {std::pair{8000, 220.0}, {32000, 329.63}, {53000, 660.0}, {72000, 440.0}})
        CHECK(frequencyHz(output, sample, 6000) == Approx(hz).epsilon(0.002));
}

TEST_CASE_METHOD(Workspace, "a pitch map adds to the pitch from its input frame on") {
    save("in.wav", sines(48000));
    write("map.txt", "0 0\n24000 7\n");
    succeed("lapse render in.wav out.wav -t 2 -p 5 --pitchmap map.txt");
    const Sound output = load("out.wav");
    CHECK(output.frames() == 96000);
    CHECK(frequencyHz(output, 28000, 12000) == Approx(440 * std::exp2(5 / 12.0)).epsilon(0.001));
    CHECK(frequencyHz(output, 56000, 12000) == Approx(880).epsilon(0.001));
}

} // namespace lapse::clitest
