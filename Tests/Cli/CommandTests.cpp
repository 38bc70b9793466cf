#include "Cli/Workspace.h"
#include "Formats/WavBytes.h"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace lapse::clitest {
namespace {

using Catch::Contains;
using nlohmann::json;

double numberAt(const json& report, const char* key) {
    return report.at(key).get<double>();
}

} // namespace

TEST_CASE_METHOD(Workspace, "time and pitch flags mean what they mean in Rubber Band") {
    const auto [flags, frames, hz] = GENERATE(table<std::string, int, double>({
        {"--time 1.25 --pitch -2", 30001, 391.995},
        {"-t1.5 -p12", 36002, 880},
        {"--time=0.5 -f 1.5", 12001, 660},
        {"-T 0.8 --frequency 0.5", 30001, 220},
        {"--tempo 96:120", 19201, 440},
        {"-D 0.7", 33600, 440},
        {"-t 3 -T 2", 36002, 440},
        {"-p 12 -f 0.75", 24001, 660},
        {"-t 2 -t 1.5 -p 5 -p 12", 72003, 880},
        {"-t 2 -D 0.7", 33600, 440},
        {"--varispeed -T 1.5", 16001, 660},
        {"--varispeed -D 1 -p 7", 48000, 329.641},
        {"--quality live -t 2 -p +7", 48002, 659.255},
    }));
    INFO(flags);
    save("in.wav", sines(24001));
    succeed("lapse render " + flags + " in.wav out.wav");
    const Sound output = load("out.wav");
    REQUIRE(output.frames() == frames);
    CHECK(frequencyHz(output, frames / 4, frames / 2) == Approx(hz).epsilon(0.0006)); // one cent
}

TEST_CASE_METHOD(Workspace, "every flag about the sound changes the sound") {
    succeed("lapse demo loop.wav && ffmpeg -ss 0.5 -t 0.5 -i loop.wav -c pcm_f32le -y in.wav");
    std::set<std::string> outputs;
    for (const std::string flags : {"", "-F", "--formant-shift -3", "--transients 0", "--quality balanced",
                                    "--quality live", "--taps 9", "--taps exact", "--snr 50",
                                    "--mdct-window sine", "--dft-window blackman", "--frame 512"}) {
        INFO(flags);
        succeed("lapse render in.wav out.wav -t 1.3 -p 4 " + flags);
        CHECK(outputs.insert(read("out.wav")).second);
    }
}

TEST_CASE_METHOD(Workspace, "wrong usage gets one line, status 2 and no file") {
    save("in.wav", sines(100));
    for (const std::string flag :
         {"--time nan",      "--time inf",    "--time 0",       "--time 20.1",         "--time 1,5",
          "--time 1e999",    "--tempo 0:120", "--tempo 11",     "--tempo 120:",        "--duration -1",
          "--pitch -25",     "--pitch NaN",   "--frequency 0",  "--formant-shift inf", "--transients 2",
          "--taps 0",        "--taps 2.5",    "--taps 257",     "--snr nan",           "--snr 300",
          "--frame 100",     "--frame 16384", "--quality best", "--bits 12",           "--jobs 0",
          "--dft-window box"})
        refuse("lapse render in.wav out.wav " + flag, 2, flag.substr(0, flag.find(' ')));
    refuse("lapse render in.wav out.wav -t 10 -T 0.25", 2, "come to 40 times the length");
    refuse("lapse render in.wav out.wav -p 13 -f 2", 2, "come to 25 semitones");
    refuse("lapse render in.wav out.wav -t 8 --varispeed", 1, "a shift of -36 semitones");
    refuse("lapse render in.wav out.wav --taps 9 --snr 50", 2, "excludes");
    refuse("lapse render in.wav out.wav --crisp 7", 2, "--crisp takes");
    refuse("lapse render in.wav out.wav --crunch", 2, "--crunch");
    refuse("lapse snr --svg other.wav in.wav", 2, "not of audio");
    refuse("lapse render in.wav", 2, "an input and an output");
    refuse("lapse render in.wav a.wav b.wav", 2, "--out-dir");
    refuse("lapse render in.wav - --json", 2, "standard output");
    refuse("lapse rendr in.wav out.wav", 2, "lapse render IN OUT");
    refuse("lapse", 2, "lapse render IN OUT");
}

TEST_CASE_METHOD(Workspace, "with --reverse the input plays backwards, and its markers are mirrored") {
    const Sound sound = synthesise(30001, 2, [](int sample, int channel) {
        return (sample < 15000 ? 1 : 0.3) * ((sample + 50 * channel) % 240 / 120.0 - 1);
    });
    save("plain.wav", sound);
    write("in.wav", withChunks(read("plain.wav"), riffChunk("cue ", littleEndian<4>(1, 7, 4001) + "data" +
                                                                        littleEndian<4>(0, 0, 4001))));
    // The saw clips, so this also takes the second pass.
    CHECK_THAT(
        succeed(
            "ffmpeg -i plain.wav -af areverse back.wav && lapse render back.wav expected.wav -t 1.5 -p 3 &&"
            "cat in.wav | lapse render - out.wav -t 1.5 -p 3 --reverse")
            .err,
        Contains("turned down"));
    CHECK((load("out.wav").samples == load("expected.wav").samples));
    CHECK(formats::word32At(chunkIn(read("out.wav"), "cue "), 24) == 39000);
}

TEST_CASE_METHOD(Workspace, "the JSON report describes the file that was written") {
    save("in.wav", whiteNoise(24000));
    const Outcome outcome = succeed("lapse render in.wav out.flac -t 1.5 --taps 20 --json");
    CHECK(outcome.err.empty());
    const json report = json::parse(outcome.out);
    CHECK(numberAt(report, "input_frames") == 24000);
    CHECK(numberAt(report, "output_frames") == 36000);
    CHECK(numberAt(report, "peak_db") == Approx(20 * std::log10(peakOf(load("out.flac")))).margin(0.01));
    CHECK(numberAt(report, "times_real_time") ==
          Approx(0.5 / numberAt(report, "elapsed_seconds")).epsilon(0.01).margin(0.1));
    CHECK(numberAt(report, "direct_share") == 1);
    const json coarse = json::parse(succeed("lapse render in.wav out.flac -t 1.5 --taps 5 --json").out);
    CHECK(numberAt(coarse, "snr_db") < numberAt(report, "snr_db") - 10);
}

TEST_CASE_METHOD(Workspace, "snr predicts and measures the known figures for white noise") {
    save("noise.wav", whiteNoise(48000));
    const auto [flags, expectedDb] =
        GENERATE(table<std::string, double>({{"--taps 5", 15.3},
                                             {"--taps 20", 62.9},
                                             {"--taps 20 --mdct-window sine", 52.5},
                                             {"--taps 20 --dft-window hamming", 38.1}}));
    const json report = json::parse(succeed("lapse snr - --json <noise.wav " + flags).out);
    CHECK(numberAt(report, "predicted_db") == Approx(expectedDb).margin(0.5));
    CHECK(numberAt(report, "measured_db") == Approx(expectedDb).margin(0.5));
    if (flags == "--taps 20")
        CHECK(report.at("taps").get<std::vector<int>>() == std::vector{6, 5, 9});
}

TEST_CASE_METHOD(Workspace, "snr finds the fewest taps for a target, and has no reading for silence") {
    save("silence.wav", synthesise(5000, 1, [](int, int) { return 0; }));
    const json found = json::parse(succeed("lapse snr silence.wav --snr 70 --json").out);
    CHECK(numberAt(found, "predicted_db") >= 70);
    CHECK(found.at("measured_db").is_null());
    const std::string oneFewer = std::to_string(found.at("m_tot").get<int>() - 1);
    CHECK(numberAt(json::parse(succeed("lapse snr silence.wav --json --taps " + oneFewer).out),
                   "predicted_db") < 70);
}

TEST_CASE_METHOD(Workspace, "the sweep is a table and a plot in which a file's name stays text", "[posix]") {
    save("<b>&\xFF.wav", whiteNoise(20000));
    const json rows = json::parse(succeed("lapse snr *.wav --sweep --json").out);
    REQUIRE(rows.size() > 10);
    for (const json& row : rows)
        CHECK(numberAt(row, "measured_db") == Approx(numberAt(row, "predicted_db")).margin(1));

    const std::string table = succeed("lapse snr *.wav --svg plot.svg").out;
    CHECK(std::ranges::count(table, '\n') == std::ssize(rows) + 1);
    CHECK_THAT(table, Contains("62.9"));
    const std::string plot = read("plot.svg");
    CHECK_THAT(plot, Catch::StartsWith("<svg") && Contains("&lt;b&gt;&amp;\\xff.wav") && !Contains("<b>"));
    CHECK(std::stoi(succeed("grep -c '<circle' plot.svg").out) >= std::ssize(rows));
}

#ifdef __linux__
TEST_CASE_METHOD(Workspace, "a terminal gets a progress bar and no audio; a pipe gets no bar", "[posix]") {
    save("in.wav", sines(24000));
    CHECK_THAT(succeed("script -qec 'lapse render in.wav out.wav' /dev/null").out, Contains("\r["));
    CHECK(succeed("script -qec 'lapse render in.wav out.wav -q' /dev/null").out.empty());
    CHECK_THAT(run("script -qec 'lapse render in.wav -' /dev/null").out, Contains("is a terminal"));
    CHECK_THAT(succeed("lapse render in.wav out.wav -t 2").err,
               Catch::StartsWith("out.wav: 0.50 s -> 1.00 s") && Contains("SNR") && !Contains("\r"));
}
#endif

TEST_CASE_METHOD(Workspace, "the demo loop is ten seconds of stereo, the same every time") {
    succeed("lapse demo a.wav && lapse demo b.wav");
    CHECK((read("a.wav") == read("b.wav")));
    const Sound loop = load("a.wav");
    CHECK(loop.channels == 2);
    CHECK(loop.frames() == 10 * loop.rateHz);
    CHECK(20 * std::log10(peakOf(loop)) == Approx(-3).margin(0.05));
}

TEST_CASE_METHOD(Workspace, "the help has examples, and the manual and the guide have every flag") {
    CHECK_THAT(succeed("lapse render --help").out, Contains("Examples:"));
    const Outcome missing = succeed(R"(
        flags=$({ lapse render --help; lapse snr --help; } | grep -oE -e '--[a-z-]+' | sort -u)
        for flag in $flags; do
            tr -d '\\' <')" LAPSE_MANUAL R"(' | grep -cwe $flag >/dev/null || echo "manual $flag"
            grep -qwe $flag ')" LAPSE_GUIDE R"(' || echo "guide $flag"
        done)");
    INFO(missing.out);
    CHECK(missing.out.empty());
}

} // namespace lapse::clitest
