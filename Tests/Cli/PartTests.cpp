#include "Cli/Workspace.h"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include <cmath>
#include <numbers>

namespace lapse::clitest {
namespace {

/// Of 100 Hz and 1 kHz in the middle, 500 Hz on the left and 3 kHz on the right, each channel's share.
Sound quartet(const std::array<std::array<double, 4>, 2>& gains) {
    return synthesise(24000, 2, [&](int sample, int channel) {
        constexpr std::array hz{100, 1000, 500, 3000};
        double sum = 0;
        for (std::size_t note = 0; note < hz.size(); ++note)
            sum += gains[channel][note] * std::sin(2 * std::numbers::pi * hz[note] * sample / 48000);
        return 0.2 * sum * std::sin(std::numbers::pi * sample / 24000);
    });
}

} // namespace

TEST_CASE_METHOD(Workspace, "a part and a band leave the notes that they name") {
    using Gains = std::array<double, 4>;
    const auto [flags, left, right] = GENERATE(table<std::string, Gains, Gains>({
        {"--part both --band :", {1, 1, 1, 0}, {1, 1, 0, 1}},
        {"--part left", {1, 1, 1, 0}, {1, 1, 1, 0}},
        {"--part RIGHT", {1, 1, 0, 1}, {1, 1, 0, 1}},
        {"--part middle", {1, 1, 0, 0}, {1, 1, 0, 0}},
        {"--part sides", {0, 0, 1, 0}, {0, 0, 0, 1}},
        {"--part sides --spare-bass", {1, 0, 1, 0}, {1, 0, 0, 1}},
        {"--band :250", {1, 0, 0, 0}, {1, 0, 0, 0}},
        {"--band 750:", {0, 1, 0, 0}, {0, 1, 0, 1}},
        {"--band=300:2e3 --part left", {0, 1, 1, 0}, {0, 1, 1, 0}},
    }));
    INFO(flags);
    save("in.wav", quartet({{{1, 1, 1, 0}, {1, 1, 0, 1}}}));
    succeed("lapse render in.wav out.wav " + flags);
    CHECK(nullDepthDb(quartet({left, right}), load("out.wav")) > 30);
}

TEST_CASE_METHOD(Workspace, "the report names the part and the band") {
    save("in.wav", sines(4800, 2));
    const auto reportFor = [&](const std::string& flags) {
        const auto report = nlohmann::json::parse(succeed("lapse render in.wav out.wav --json " + flags).out);
        return nlohmann::json{report.at("part"), report.at("spares_bass"), report.at("band_low_hz"),
                              report.at("band_high_hz")}
            .dump();
    };
    CHECK(reportFor("") == R"(["both",false,0.0,null])");
    CHECK(reportFor("--part sides --spare-bass --band 41.5:900") == R"(["sides",true,41.5,900.0])");
}

TEST_CASE_METHOD(Workspace, "a part or a band that cannot be given is refused") {
    save("in.wav", sines(4800));
    const std::string render = "lapse render in.wav out.wav ";
    refuse(render + "--part voice", 2, "one of both, left, right, middle, sides");
    for (const char* band : {"300", "300-3000", "1k:2k", "1:2:3", "-5:300", "nan:", ":inf", "''"})
        refuse(render + "--band " + band, 2, "LOW:HIGH in hertz");
    refuse(render + "--band 3000:300", 2, "HIGH above LOW");
    refuse(render + "--band :0", 2, "HIGH above LOW");
    refuse(render + "--spare-bass --part middle", 2, "needs --part sides");
    refuse(render + "--band 24000:", 1, "nothing above 24000 Hz");
    refuse(render + "--part sides", 1, "--part sides needs stereo, but it is mono");
    refuse(render + "--part sides --voice 7:0:50", 1, "it is mono");
    save("in.wav", sines(4800, 6));
    refuse(render + "--part left", 1, "it has 6 channels");
    succeed(render + "--band 300:96000");
}

} // namespace lapse::clitest
