#include "Pedal/PedalHost.h"

#include <lapse/Realtime.h>

#include <cmath>
#include <limits>

namespace lapse::rig {
namespace {

using namespace signals;

constexpr float notANumber = std::numeric_limits<float>::quiet_NaN();
constexpr float infinity = std::numeric_limits<float>::infinity();

Channel delayed(Channel sound, float samples) {
    sound.insert(sound.begin(), static_cast<std::size_t>(samples), 0);
    sound.resize(sound.size() - static_cast<std::size_t>(samples));
    return sound;
}

TEST_CASE("The pedal shifts a tone at every quality") {
    PedalHost host(GENERATE(1, 2));
    host.set({{"pitch", 7}, {"quality", GENERATE(0.0F, 1.0F, 2.0F, 3.0F)}});
    for (const Channel& output : host.play(tones({440}, 1))) {
        const auto settled = part(output, samplesIn(0.5), samplesIn(0.4));
        CHECK(std::abs(centsBetween(frequencyHz(settled), shifted(440, 7))) < 1);
        CHECK(amplitudeAt(settled, shifted(440, 7)) == Approx(0.2).epsilon(0.05));
    }
}

TEST_CASE("Each of the pedal's controls is its namesake in the library") {
    const auto [place, quality] = GENERATE(table<float, Quality>(
        {{0, Quality::instant}, {1, Quality::live}, {2, Quality::balanced}, {3, Quality::studio}}));
    PedalHost host(2);
    host.set({{"quality", place}, {"pitch", 3}, {"bend", 50}, {"bend_range", -4}});
    host.set({{"formant_preserve", 1}, {"formant_shift", 2}, {"transients", 75}, {"voice_1_level", -1}});
    host.set({{"voice_2_pitch", -12}, {"voice_2_level", -2}, {"voice_2_pan", 25}});
    host.set({{"voice_3_pitch", 7}, {"voice_3_level", -3}, {"voice_3_pan", -50}});
    host.set({{"voice_4_pitch", 12}, {"voice_4_level", -4}, {"voice_4_pan", 100}});
    Channel input = tones({220, 440}, 0.5);
    addAt(input, snare(1), 3000);
    const Audio output = host.play(input);

    Shifter shifter({rateHz, 2, quality});
    shifter.setPitchSemitones(1);
    shifter.setTone({.preserveFormants = true, .formantShiftSemitones = 2, .transients = 0.75});
    shifter.setVoices({-1, {{{-12, -2, 0.25}, {7, -3, -0.5}, {12, -4, 1}}}});
    Audio wanted(2, input);
    const std::array buffers{wanted[0].data(), wanted[1].data()};
    shifter.process(buffers.data(), buffers.data(), std::ssize(input));
    CHECK(host["latency"] == static_cast<float>(shifter.latencySamples()));
    CHECK(nullDepthDb(wanted[0], output[0]) > 100);
    CHECK(nullDepthDb(wanted[1], output[1]) > 100);
}

TEST_CASE("The pedal's dry signal is late by its latency, and is all that it passes when disabled") {
    PedalHost host;
    host.set({{"pitch", 5}, {"gain", -6}, {"quality", GENERATE(0.0F, 3.0F)}});
    const Channel input = noise(samplesIn(0.4), 0.1, 1);
    const Channel wet = host.play(input)[0], dry = delayed(input, host["latency"]);

    host.lv2.activate(host.instance);
    host["mix"] = 25;
    Channel mixed = wet;
    for (std::size_t index = 0; index < mixed.size(); ++index)
        mixed[index] = 0.25F * wet[index] + 0.75F * std::pow(10.0F, -0.3F) * dry[index];
    CHECK(nullDepthDb(mixed, host.play(input)[0]) > 120);

    host.lv2.activate(host.instance);
    host["enabled"] = 0;
    CHECK(host.play(input)[0] == dry);
}

TEST_CASE("Neither the block size nor working in place changes a sample of the pedal") {
    const auto played = [](int blockSamples, bool inPlace) {
        PedalHost host(2);
        host.play(noise(1001, 0.1, 1), blockSamples, inPlace);
        host.set({{"bend", 100}, {"mix", 60}, {"quality", 0}});
        host.lv2.run(host.instance, 0);
        return host.play(noise(10000, 0.1, 2), blockSamples, inPlace);
    };
    const Audio wanted = played(256, false);
    for (const int blockSamples : {1, 37, 10000})
        CHECK(played(blockSamples, true) == wanted);
}

TEST_CASE("The pedal's bend glides for its time") {
    PedalHost host;
    host.play(Channel(100));
    host.set({{"bend", 100}, {"bend_time", 0.6F}});
    const Channel output = host.play(tones({440}, 1))[0];
    const auto semitonesAt = [&](double seconds) {
        return centsBetween(frequencyHz(part(output, samplesIn(seconds - 0.01), samplesIn(0.02))), 440) / 100;
    };
    CHECK(semitonesAt(0.3) == Approx(6).margin(0.3));
    CHECK(semitonesAt(0.8) == Approx(12).margin(0.02));
}

TEST_CASE("The pedal changes its quality, and is switched off, without a click or a gap") {
    const auto [symbol, from, to] = GENERATE(table<std::string, float, float>(
        {{"quality", 1, 3}, {"quality", 3, 0}, {"quality", 0, 2}, {"quality", 2, 1}, {"enabled", 1, 0}}));
    CAPTURE(symbol, from, to);
    PedalHost host;
    host.set({{"pitch", -2}, {symbol, from}});
    Audio audio{tones({220}, 1.2)};
    const int change = samplesIn(0.6), window = samplesIn(0.03);
    host.run(audio, audio, 0, change);
    host[symbol] = to;
    host.run(audio, audio, change, change);

    // A step of a hundredth of the tone would show as 0.002.
    CHECK(peak(part(difference(audio[0], 2), change - window, change)) < 0.001);
    for (int first = change; first + window < 2 * change; first += window / 3)
        CHECK(peak(part(audio[0], first, window)) > 0.1);

    PedalHost fresh;
    fresh[symbol] = to;
    fresh.lv2.run(fresh.instance, 0);
    CHECK(host["latency"] == fresh["latency"]);
    host.set({{"enabled", 0}});
    const Channel input = noise(change, 0.1, 1), dry = delayed(input, fresh["latency"]);
    CHECK(host.play(input)[0].back() == dry.back());
}

TEST_CASE("The pedal clamps a control that is out of range, and ignores a NaN") {
    const float wild = GENERATE(as<float>{}, notANumber, infinity, -infinity, 1e30F, -1000.0F);
    CAPTURE(wild);
    PedalHost host(2), tame(2);
    for (const PedalHost::Port& port : tame.controls()) {
        // These two stay as they are, or the lower limits would leave nothing to hear.
        if (port.symbol == "enabled" || port.symbol == "mix")
            continue;
        host[port.symbol] = wild;
        tame[port.symbol] = std::isnan(wild) ? port.value : std::clamp(wild, port.least, port.most);
    }
    host["voice_1_level"] = tame["voice_1_level"] = 0;
    const Channel input = noise(samplesIn(0.3), 0.1, 1);
    const Audio output = host.play(input);
    CHECK(energy(output[0]) > 0);
    CHECK(output == tame.play(input));

    host.set({{"enabled", wild}, {"mix", wild}, {"voice_1_level", wild}});
    CHECK(allFinite(host.play(input)[0]));
}

TEST_CASE("Input that is not finite is silence to the pedal") {
    Channel input = noise(5000, 0.1, 1), silenced = input;
    input[100] = notANumber;
    input[200] = infinity;
    silenced[100] = silenced[200] = 0;
    PedalHost host, other;
    host["mix"] = other["mix"] = 50;
    CHECK(host.play(input) == other.play(silenced));
}

TEST_CASE("The pedal runs with any of its ports unconnected") {
    PedalHost host(2), connected(2);
    for (std::uint32_t port = 0; port < host.ports.size(); ++port)
        host.lv2.connect_port(host.instance, port, nullptr);
    host.lv2.run(host.instance, 512);
    connected.play(Channel(512));
    const Channel input = noise(5000, 0.1, 1);
    CHECK(host.play(input) == connected.play(input));
}

TEST_CASE("The pedal plays at the library's lowest and highest rates, and declines others") {
    for (const double sampleRateHz : {8000.0, 384000.0}) {
        PedalHost host(1, sampleRateHz);
        host["pitch"] = 12;
        const Channel output = host.play(tones({440}, 0.5, 0.2, sampleRateHz))[0];
        CHECK(std::abs(centsBetween(frequencyHz(middleHalf(output), sampleRateHz), 880)) < 2);
    }
    const LV2_Descriptor* const lv2 = pedalDescriptor(0);
    for (const double sampleRateHz : {0.0, 1e9, double{notANumber}})
        CHECK(lv2->instantiate(lv2, sampleRateHz, "", nullptr) == nullptr);
}

} // namespace
} // namespace lapse::rig
