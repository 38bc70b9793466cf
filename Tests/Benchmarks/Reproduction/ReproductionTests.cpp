#include "ClassicVocoder.h"
#include "Conversion/DirectMethod.h"
#include "Conversion/PlainMethod.h"
#include "Recording.h"
#include "Transform/Definitions.h"

#include <catch2/catch.hpp>

namespace lapse::reproduction {
namespace {

constexpr int testedSize = 256;

double waveformSnrDb(std::span<const float> actual, std::span<const float> exact) {
    double signal = 0, error = 0;
    for (std::size_t n = 0; n < exact.size(); ++n) {
        signal += double{exact[n]} * exact[n];
        error += std::pow(double{actual[n]} - exact[n], 2);
    }
    return 10 * std::log10(signal / error);
}

TEST_CASE("At speed 1 the classic vocoder gives its input back") {
    const std::vector<float> audio = definitions::whiteNoise(20 * testedSize + 9, 1);
    const transform::FrameRing frames = record(audio, testedSize, MdctWindow::kbd);
    conversion::PlainMethod plain(1, testedSize);
    // The squares of a sine window add up to 1, except in the first block, which only one frame covers.
    const std::vector<float> output =
        classicVocoder(frames, plain, makeWindow(MdctWindow::sine, testedSize), 1);
    const auto middle = [](std::span<const float> all) { return all.subspan(testedSize, 18 * testedSize); };
    CHECK(waveformSnrDb(middle(output), middle(audio)) > 110);
    CHECK(waveformSnrDb(playBack(frames), audio) > 110);
}

TEST_CASE("The classic vocoder makes a sine last longer at its frequency") {
    constexpr double radiansPerSample = 0.3;
    const auto sine = [](int blocks) {
        std::vector<float> samples(blocks * testedSize);
        for (int n = 0; n < std::ssize(samples); ++n)
            samples[n] = static_cast<float>(std::sin(radiansPerSample * n));
        return samples;
    };
    conversion::PlainMethod plain(1, testedSize);
    const std::vector<float> output = classicVocoder(record(sine(30), testedSize, MdctWindow::kbd), plain,
                                                     makeWindow(MdctWindow::sine, testedSize), 0.6);
    REQUIRE(output.size() == 51 * testedSize);
    CHECK(waveformSnrDb(std::span(output).subspan(testedSize),
                        std::span<const float>(sine(45)).subspan(testedSize)) > 30);
}

TEST_CASE("The measures of SNR read a known error") {
    CHECK(waveformSnrDb(std::array{1.1F, -2.2F}, std::array{1.0F, -2.0F}) == Approx(20));
    conversion::DirectMethod direct(1024, 1, 20);
    CHECK(conversionSnrDb(record(definitions::whiteNoise(50000, 2), 1024, MdctWindow::kbd), direct,
                          makeWindow(DftWindow::hann, 1024), 0) == Approx(62.9).margin(0.5));
}

} // namespace
} // namespace lapse::reproduction
