#include "Conversion/AllocationCount.h"
#include "Engine/Signals.h"

#include <lapse/Realtime.h>
#include <lapse/lapse.h>

#include <catch2/catch.hpp>

#include <cmath>
#include <thread>

using namespace lapse;

TEST_CASE("Each parameter of the C interface is its C++ namesake") {
    const auto [parameter, value, tone] = GENERATE(table<int, double, Tone>(
        {{LAPSE_PRESERVE_FORMANTS, 1, {.preserveFormants = true}},
         {LAPSE_FORMANT_SHIFT_SEMITONES, -2.5, {.formantShiftSemitones = -2.5}},
         {LAPSE_TRANSIENTS, 0, {.transients = 0}},
         {LAPSE_TAPS, 11.8, {.taps = 12}},
         {LAPSE_EXACT, 1, {.exact = true}},
         {LAPSE_MDCT_WINDOW, LAPSE_MDCT_SINE, {.mdctWindow = MdctWindow::sine}},
         {LAPSE_DFT_WINDOW, LAPSE_DFT_BLACKMAN, {.dftWindow = DftWindow::blackman}}}));
    CAPTURE(parameter);
    constexpr int samples = 12000;
    signals::Channel input = signals::noise(samples, 0.01, 1);
    signals::addAt(input, signals::snare(1), 3000);
    const float* in = input.data();
    const auto playedWith = [&](const Tone& wanted) {
        signals::Channel output(samples);
        float* out = output.data();
        Stretcher stretcher({44100, 1, Quality::balanced});
        stretcher.setSpeed(0.7);
        stretcher.setPitchSemitones(3);
        stretcher.setTone(wanted);
        stretcher.start(&in, samples, 500);
        stretcher.flush(&out, samples);
        return output;
    };

    signals::Channel output(samples);
    float* out = output.data();
    lapse_stretcher* stretcher = nullptr;
    REQUIRE(lapse_stretcher_create(&stretcher, 44100, 1, LAPSE_QUALITY_BALANCED) == LAPSE_OK);
    CHECK(lapse_stretcher_set(stretcher, LAPSE_SPEED, 0.7) == LAPSE_OK);
    CHECK(lapse_stretcher_set(stretcher, LAPSE_PITCH_SEMITONES, 3) == LAPSE_OK);
    CHECK(lapse_stretcher_set(stretcher, parameter, value) == LAPSE_OK);
    CHECK(lapse_stretcher_set(stretcher, parameter, std::nan("")) == LAPSE_ERROR_RANGE);
    CHECK(lapse_stretcher_start(stretcher, &in, samples, 500) == LAPSE_OK);
    lapse_stretcher_flush(stretcher, &out, samples);
    lapse_stretcher_destroy(stretcher);
    CHECK((output == playedWith(tone)));
    CHECK((output != playedWith({})));
}

TEST_CASE("The C interface refuses bad calls without allocating") {
    std::array<float, 130> values{};
    std::array<float*, 4> pointers{values.data(), values.data(), values.data(), nullptr};
    lapse_shifter* shifter = nullptr;
    lapse_converter* converter = nullptr;
    REQUIRE(lapse_shifter_create(&shifter, 48000, 2, LAPSE_QUALITY_LIVE) == LAPSE_OK);
    REQUIRE(lapse_make_mdct_window(LAPSE_MDCT_SINE, 64, values.data()) == LAPSE_OK);
    REQUIRE(lapse_converter_create_mclt(&converter, 64, values.data(), 20) == LAPSE_OK);

    const long before = conversion::allocationCount();
    const auto statuses = std::to_array<std::pair<int, int>>(
        {{lapse_shifter_set(shifter, LAPSE_SPEED, 2), LAPSE_ERROR_PARAMETER},
         {lapse_shifter_set(shifter, 99, 2), LAPSE_ERROR_PARAMETER},
         {lapse_shifter_set(shifter, LAPSE_TAPS, 1e300), LAPSE_ERROR_RANGE},
         {lapse_shifter_set(shifter, LAPSE_DFT_WINDOW, 256), LAPSE_ERROR_RANGE},
         {lapse_shifter_set(shifter, LAPSE_PITCH_SEMITONES, 25), LAPSE_ERROR_RANGE},
         {lapse_shifter_set(nullptr, LAPSE_TAPS, 20), LAPSE_ERROR_NULL},
         {lapse_shifter_process(shifter, &pointers[0], &pointers[2], 10), LAPSE_ERROR_NULL},
         {lapse_shifter_process(shifter, nullptr, &pointers[0], 10), LAPSE_ERROR_NULL},
         {lapse_shifter_process(shifter, &pointers[0], &pointers[0], -1), LAPSE_ERROR_COUNT},
         {lapse_shifter_process(shifter, nullptr, nullptr, 0), LAPSE_OK},
         {lapse_shifter_process(shifter, &pointers[0], &pointers[0], 128), LAPSE_OK},
         {lapse_shifter_start(shifter, &pointers[0], 10, -1), LAPSE_ERROR_COUNT},
         {lapse_converter_convert(converter, &pointers[1], 0, 1, values.data()), LAPSE_ERROR_NULL},
         {lapse_converter_convert(converter, &pointers[0], 1, 65, values.data()), LAPSE_ERROR_COUNT},
         {lapse_converter_convert(converter, &pointers[0], 0, 65, values.data()), LAPSE_OK}});
    const long after = conversion::allocationCount();
    lapse_shifter_destroy(shifter);
    lapse_converter_destroy(converter);

    CHECK(after == before);
    for (const auto& [status, expected] : statuses)
        CHECK(status == expected);
}

TEST_CASE("Counts near the limit of int64 are refused, and do not overflow") {
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    std::array<float, 64> samples{}, played{};
    float *input = samples.data(), *output = played.data();
    lapse_shifter* shifter = nullptr;
    lapse_stretcher* stretcher = nullptr;
    REQUIRE(lapse_shifter_create(&shifter, 48000, 1, LAPSE_QUALITY_LIVE) == LAPSE_OK);
    REQUIRE(lapse_stretcher_create(&stretcher, 48000, 1, LAPSE_QUALITY_LIVE) == LAPSE_OK);
    CHECK(lapse_stretcher_process(stretcher, &input, most, &output, 64) >= 0);
    lapse_stretcher_set(stretcher, LAPSE_SPEED, Stretcher::maxSpeed);
    for (const std::int64_t count : {limits::maxSamples + 1, most - 1, most}) {
        CHECK(lapse_stretcher_input_samples_for(stretcher, count) == LAPSE_ERROR_COUNT);
        CHECK(lapse_stretcher_start(stretcher, &input, 64, count) == LAPSE_ERROR_COUNT);
        CHECK(lapse_stretcher_process(stretcher, &input, 64, &output, count) == LAPSE_ERROR_COUNT);
        CHECK(lapse_stretcher_flush(stretcher, &output, count) == LAPSE_ERROR_COUNT);
        CHECK(lapse_shifter_start(shifter, &input, 64, count) == LAPSE_ERROR_COUNT);
        CHECK(lapse_shifter_process(shifter, &input, &output, count) == LAPSE_ERROR_COUNT);
        CHECK(lapse_shifter_flush(shifter, &output, count) == LAPSE_ERROR_COUNT);
    }
    CHECK(lapse_stretcher_input_samples_for(stretcher, limits::maxSamples) > 9 * limits::maxSamples);
    lapse_shifter_destroy(shifter);
    lapse_stretcher_destroy(stretcher);

    Stretcher inCpp({});
    inCpp.setSpeed(Stretcher::maxSpeed);
    CHECK(inCpp.inputSamplesFor(most) == inCpp.inputSamplesFor(limits::maxSamples));
}

TEST_CASE("The C interface keeps the cause of a failure for each thread") {
    lapse_shifter* shifter = nullptr;
    CHECK(lapse_shifter_create(&shifter, 48000, 2, 256) == LAPSE_ERROR_SETTINGS);
    std::thread([] { lapse_make_dft_window(LAPSE_DFT_HANN, 64, nullptr); }).join();
    CHECK_THAT(lapse_last_error(), Catch::Contains("quality"));
    CHECK(lapse_shifter_create(&shifter, 48000, 2, LAPSE_QUALITY_LIVE) == LAPSE_OK);
    CHECK_THAT(lapse_last_error(), Catch::Equals(""));
    lapse_shifter_destroy(shifter);
}
