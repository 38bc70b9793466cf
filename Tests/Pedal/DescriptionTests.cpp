#include "Pedal/Controls.h"
#include "Pedal/PedalHost.h"

namespace lapse::rig {
namespace {

TEST_CASE("The pedal's URIs and ports stay where sessions know them") {
    const auto symbolsOf = [](int channels) {
        const PedalHost host(channels);
        std::string symbols = host.lv2.URI;
        for (const PedalHost::Port& port : host.ports)
            symbols += ' ' + port.symbol;
        return symbols;
    };
    const std::string controls =
        " pitch formant_preserve formant_shift transients bend bend_range bend_time voice_1_level"
        " voice_2_pitch voice_2_level voice_3_pitch voice_3_level voice_4_pitch voice_4_level"
        " mix gain quality enabled";
    CHECK(symbolsOf(1) == "https://lapse.invalid/plugins/pedal-mono in out" + controls + " latency");
    CHECK(symbolsOf(2) == "https://lapse.invalid/plugins/pedal-stereo in_left in_right out_left out_right" +
                              controls + " voice_2_pan voice_3_pan voice_4_pan latency");
    CHECK(pedalDescriptor(2) == nullptr);
}

TEST_CASE("The pedal's Turtle has the ranges of its code, and requires no feature") {
    const int channels = GENERATE(1, 2);
    const PedalHost host(channels);
    const std::span controls = host.controls();
    REQUIRE(controls.size() == pedal::controlCount(channels));
    for (std::size_t index = 0; index < controls.size(); ++index) {
        const pedal::ControlRange& range = pedal::controlRanges[index];
        CAPTURE(range.symbol);
        CHECK(controls[index].symbol == range.symbol);
        CHECK(controls[index].least == range.least);
        CHECK(controls[index].most == range.most);
        CHECK(controls[index].value == range.standard);
    }
    CHECK_THAT(pedalTurtle(channels == 1 ? "mono" : "stereo"), !Catch::Contains("required"));
}

TEST_CASE("Each of the pedal's presets sets every control but two, within its range") {
    const int channels = GENERATE(1, 2);
    const PedalHost host(channels);
    std::map<std::string, int> settings;
    std::istringstream words(pedalTurtle(channels == 1 ? "mono-presets" : "stereo-presets"));
    std::string symbol;
    for (std::string word; words >> word;) {
        if (word == "lv2:symbol")
            words >> std::quoted(symbol);
        if (float value = 0; word == "pset:value" && words >> value) {
            CAPTURE(symbol);
            const auto port = std::ranges::find(host.ports, symbol, &PedalHost::Port::symbol);
            REQUIRE(port != host.ports.end());
            CHECK(value == std::clamp(value, port->least, port->most));
            ++settings[symbol];
        }
    }
    for (const PedalHost::Port& port : host.controls())
        CHECK(settings[port.symbol] == (port.symbol == "quality" || port.symbol == "enabled" ? 0 : 12));
}

} // namespace
} // namespace lapse::rig
