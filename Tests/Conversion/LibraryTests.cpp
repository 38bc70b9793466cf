// The public headers, used as another program would: its MDCT frames come from the definition.

#include "Conversion/AllocationCount.h"
#include "Transform/Definitions.h"

#include <lapse/Accuracy.h>
#include <lapse/Converter.h>
#include <lapse/Windows.h>

#include <catch2/catch.hpp>

#include <algorithm>
#include <limits>

namespace lapse {
namespace {

using Catch::Contains;
using definitions::Snr;
using definitions::whiteNoise;
using Bins = std::vector<std::complex<float>>;

/// Frames t-1 .. t+2 of white noise.
struct CodedNoise {
    explicit CodedNoise(const std::vector<float>& window, unsigned seed = 21)
        : size(static_cast<int>(window.size() / 2)), audio(whiteNoise(5 * size, seed)) {
        for (int frame = 0; frame < 4; ++frame)
            for (int l = 0; l < size; ++l)
                coefficients[frame].push_back(static_cast<float>(
                    definitions::mcltBin(std::span(audio).subspan(frame * size), window, l).real()));
    }

    [[nodiscard]] MdctFrames frames() const {
        return {coefficients[0], coefficients[1], coefficients[2], coefficients[3]};
    }

    [[nodiscard]] Bins converted(const ConverterSettings& settings) const {
        Bins bins(size + 1);
        Converter(settings).convert(frames(), bins);
        return bins;
    }

    [[nodiscard]] double snrDb(const ConverterSettings& settings) const {
        const Bins bins = converted(settings);
        Snr snr;
        for (int k = 0; k <= size; ++k)
            snr.add(bins[k],
                    definitions::dftBin(std::span(audio).subspan(size + settings.offsetSamples),
                                        settings.dftWindow, k + settings.shiftBins, settings.shiftSamples));
        return snr.db();
    }

    int size;
    std::vector<float> audio;
    std::array<std::vector<float>, 4> coefficients;
};

/// Any M/2 angles make a window that reconstructs.
std::vector<float> randomMdctWindow(int size, unsigned seed) {
    const std::vector<float> angles = whiteNoise(size / 2, seed);
    std::vector<float> window(2 * size);
    for (int n = 0; n < size / 2; ++n) {
        window[n] = window[2 * size - 1 - n] = std::sin(3 * angles[n]);
        window[size - 1 - n] = window[size + n] = std::cos(3 * angles[n]);
    }
    return window;
}

ConverterSettings kbdToHann(int size, int taps) {
    return {makeWindow(MdctWindow::kbd, size), makeWindow(DftWindow::hann, size), taps};
}

TEST_CASE("A converter with every tap gives the shifted DFT for random windows, offsets and shifts") {
    const int size = GENERATE(32, 48, 256);
    const std::vector<float> mdctWindow = randomMdctWindow(size, size);
    const CodedNoise noise(mdctWindow);
    for (const int offset : {0, 1, size / 2, size - 1}) {
        for (const auto& [samples, bins] :
             {std::pair(0.0, 0.0), {-7.25, 0}, {0, 0.5}, {100.5, -0.3}, {3, 1}, {0, -1}}) {
            CAPTURE(size, offset, samples, bins);
            CHECK(noise.snrDb({mdctWindow, whiteNoise(2 * size, offset), std::numeric_limits<int>::max(),
                               offset, samples, bins}) > 110);
        }
    }
}

TEST_CASE("The MCLT's parts are the MDCT and minus the MDST") {
    constexpr int size = 256;
    const auto [taps, leastDb] =
        GENERATE(std::pair(20, 45.0), std::pair(32, 65.0), std::pair(3 * size, 110.0));
    const std::vector<float> window = makeWindow(MdctWindow::kbd, size);
    const CodedNoise noise(window);
    const Bins bins = noise.converted(mcltSettings(window, taps));
    Snr mdct, mdst;
    for (int k = 0; k < size; ++k) {
        double sines = 0;
        for (int n = 0; n < 2 * size; ++n)
            sines += window[n] * noise.audio[size + n] *
                     std::sin(definitions::pi / size * (n + 0.5 + size / 2.0) * (k + 0.5));
        mdct.add(bins[k].real(), noise.coefficients[1][k]);
        mdst.add(-bins[k].imag(), std::sqrt(2.0 / size) * sines);
    }
    CAPTURE(taps);
    CHECK(mdct.db() > leastDb);
    CHECK(mdst.db() > leastDb);
}

TEST_CASE(
    "A subband needs only the coefficients near it, equals the full band there, and allocates nothing") {
    constexpr int size = 512, taps = 20;
    ConverterSettings settings = kbdToHann(size, taps);
    settings.offsetSamples = GENERATE(0, 100);
    settings.shiftBins = GENERATE(0.0, 0.25);
    const CodedNoise noise(settings.mdctWindow);
    const Bins all = noise.converted(settings);
    Converter converter(settings);
    for (const auto& [first, count] :
         {std::pair(0, 1), {3, 40}, {200, 32}, {256, 16}, {500, 13}, {size, 1}, {9, 0}}) {
        CAPTURE(settings.offsetSamples, settings.shiftBins, first, count);
        CodedNoise nearby = noise;
        for (std::vector<float>& frame : nearby.coefficients)
            for (int l = 0; l < size; ++l)
                frame[l] = l < first - taps - 2 || l >= first + count + taps + 2 ? NAN : frame[l];
        Bins band(count);
        const long allocations = conversion::allocationCount();
        converter.convert(nearby.frames(), band, first);
        const long allocationsAfter = conversion::allocationCount();
        CHECK(allocationsAfter == allocations);
        CHECK(std::equal(band.begin(), band.end(), all.begin() + first));
    }
}

TEST_CASE("A converter refuses what it cannot do, with the reason") {
    constexpr int size = 64;
    const auto refuses = [](auto spoil, const char* reason) {
        ConverterSettings settings = kbdToHann(size, 20);
        spoil(settings);
        CHECK_THROWS_WITH(Converter(settings), Contains(reason));
    };
    refuses([](auto& s) { s.mdctWindow = s.dftWindow; }, "does not reconstruct: w(n)^2 + w(n + M)^2");
    refuses([](auto& s) { s.mdctWindow[40] = -s.mdctWindow[40]; }, "symmetric");
    refuses([](auto& s) { s.mdctWindow[3] = NAN; }, "sample 3");
    refuses([](auto& s) { s.mdctWindow.clear(); }, "but has 0");
    refuses([](auto& s) { s = kbdToHann(100, 20); }, "multiple of 16");
    refuses([](auto& s) { s.dftWindow.pop_back(); }, "needs 128 samples");
    refuses([](auto& s) { s.dftWindow[5] = INFINITY; }, "not finite");
    refuses([](auto& s) { s.taps = 0; }, "taps");
    refuses([](auto& s) { s.offsetSamples = size; }, "offset");
    refuses([](auto& s) { s.offsetSamples = -1; }, "offset");
    refuses([](auto& s) { s.shiftBins = 1.5; }, "frequency shift");
    refuses([](auto& s) { s.shiftSamples = NAN; }, "time shift");

    ConverterSettings settings = kbdToHann(size, 20);
    const std::vector<float> frame(size);
    const MdctFrames three{frame, frame, frame, {}};
    Bins bins(size + 1);
    CHECK_NOTHROW(Converter(settings).convert(three, bins));
    CHECK_THROWS_WITH(Converter(settings).convert(three, bins, 1), Contains("from 0 to 64"));
    CHECK_THROWS_WITH(Converter(settings).convert(three, bins, -1), Contains("from 0 to 64"));
    settings.offsetSamples = 1;
    CHECK_THROWS_WITH(Converter(settings).convert(three, bins), Contains("needs 64 coefficients"));
    CHECK_THROWS_AS(AccuracyModel(settings.dftWindow, settings.dftWindow), std::invalid_argument);
}

TEST_CASE("The paper's example splits 20 taps as 6, 5 and 9") {
    const ConverterSettings settings = kbdToHann(1024, 20);
    const Accuracy accuracy = AccuracyModel(settings.mdctWindow, settings.dftWindow).predict(20);
    CHECK(accuracy.taps == std::array{6, 5, 9});
    CHECK(accuracy.snrDb == Approx(62.9).margin(0.1));
    CHECK(CodedNoise(settings.mdctWindow).snrDb(settings) == Approx(62.9).margin(1));
}

TEST_CASE("Both predictions equal (29) on taps from (22)") {
    constexpr int size = 64;
    const std::vector<float> mdctWindow = makeWindow(MdctWindow::sine, size);
    const std::vector<float> dftWindow = makeWindow(DftWindow::blackman, size);
    const Accuracy accuracy = AccuracyModel(mdctWindow, dftWindow).predict(GENERATE(1, 7, 30));
    for (const double outerWeight : {1.0, 0.5}) {
        double all = 0, kept = 0;
        for (int l = 0; l < size; ++l) {
            const auto tap = [&](int start) {
                return definitions::mcltBin(definitions::excerpt(dftWindow, start, 2 * size), mdctWindow, l);
            };
            const std::array energies{std::norm(tap(0)), outerWeight * std::norm(tap(size) + tap(-size)),
                                      outerWeight * std::norm(tap(size) - tap(-size))};
            for (int filter = 0; filter < 3; ++filter) {
                all += energies[filter];
                kept += l < accuracy.taps[filter] ? energies[filter] : 0;
            }
        }
        CHECK((outerWeight == 1 ? accuracy.paperSnrDb : accuracy.snrDb) ==
              Approx(-10 * std::log10(1 - kept / all)).margin(0.01));
    }
}

TEST_CASE("The fewest taps for an SNR reach it, and one fewer do not") {
    const ConverterSettings settings = kbdToHann(256, 1);
    const AccuracyModel model(settings.mdctWindow, settings.dftWindow);
    for (const double targetDb : {10, 30, 60, 80, 100}) {
        const int taps = model.fewestTapsFor(targetDb, 1000).value_or(0);
        CAPTURE(targetDb, taps);
        CHECK(model.predict(taps).snrDb >= targetDb);
        CHECK(model.predict(taps - 1).snrDb < targetDb);
        CHECK(model.fewestTapsFor(targetDb, taps) == taps);
        CHECK_FALSE(model.fewestTapsFor(targetDb, taps - 1));
    }
    CHECK(model.fewestTapsFor(0, 10) == 1);
    CHECK_FALSE(model.fewestTapsFor(200, std::numeric_limits<int>::max()));
    CHECK_FALSE(model.fewestTapsFor(NAN, 100));
    CHECK(model.predict(std::numeric_limits<int>::max()).taps == std::array{256, 256, 256});
    CHECK_THROWS_AS(model.predict(0), std::invalid_argument);
}

} // namespace
} // namespace lapse
