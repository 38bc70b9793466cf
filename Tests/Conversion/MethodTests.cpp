// The direct and the plain method, reading a ring, against the windowed DFT of the audio itself.

#include "Conversion/AllocationCount.h"
#include "Conversion/DirectMethod.h"
#include "Conversion/OffsetAccuracy.h"
#include "Conversion/PlainMethod.h"
#include "Transform/Analyser.h"
#include "Transform/Definitions.h"

#include <lapse/Accuracy.h>
#include <lapse/Windows.h>

#include <catch2/catch.hpp>

#include <algorithm>
#include <numeric>

namespace lapse::conversion {
namespace {

using definitions::Snr;
using definitions::whiteNoise;
using transform::Spectrum;

constexpr double exactDb = 110;

/// White noise whose block b is recorded under `slopes[b]`.
struct NoiseTape {
    NoiseTape(int frameSize, const std::vector<MdctWindow>& slopes)
        : size(frameSize), audio(whiteNoise(slopes.size() * size, 11)) {
        ring.prepare(1, size, std::ssize(slopes), transform::standardSlopes(size));
        transform::Analyser analyser(1, size);
        for (std::size_t block = 0; block < slopes.size(); ++block)
            analyser.process(std::array{&audio[block * size]}.data(), size,
                             static_cast<transform::SlopeId>(slopes[block]), ring);
    }

    [[nodiscard]] Spectrum spectrum(Method& method, int startSample, std::span<const float> window) const {
        Spectrum converted(size + 1);
        method.convert(ring, {0, startSample, window, {0, size + 1}}, converted);
        return converted;
    }

    /// Compares every `stride`th bin from 0, and bin M.
    void compare(const Spectrum& converted, int startSample, std::span<const float> window, int stride,
                 Snr& snr) const {
        const std::vector<float> samples = definitions::excerpt(audio, startSample, 2 * size);
        for (int next = 0; next < size + stride; next += stride) {
            const int k = std::min(next, size);
            snr.add({converted.real[k], converted.imag[k]}, definitions::dftBin(samples, window, k));
        }
    }

    void requireExact(Method& method, int startSample, std::span<const float> window) const {
        CAPTURE(size, startSample);
        const Spectrum converted = spectrum(method, startSample, window);
        Snr all, ends;
        compare(converted, startSample, window, size < 512 ? 1 : size / 128 + 1, all);
        compare(converted, startSample, window, size, ends);
        REQUIRE(all.db() > exactDb);
        REQUIRE(ends.db() > exactDb - 10); // two real bins can both be small by chance
    }

    /// On 48 frames, against the plain method, which has its own tests against the definition.
    [[nodiscard]] double measuredDb(Method& method, int offsetSamples, std::span<const float> window) const {
        PlainMethod plain(1, size);
        Snr snr;
        for (int start = size + offsetSamples; start < 49 * size; start += size) {
            const Spectrum converted = spectrum(method, start, window),
                           exact = spectrum(plain, start, window);
            for (int k = 0; k <= size; ++k)
                snr.add({converted.real[k], converted.imag[k]}, {exact.real[k], exact.imag[k]});
        }
        return snr.db();
    }

    int size;
    std::vector<float> audio;
    transform::FrameRing ring;
};

bool sameBins(const Spectrum& one, const Spectrum& other, transform::BinRange bins) {
    return std::equal(&one.real[bins.first], &one.real[bins.end], &other.real[bins.first]) &&
           std::equal(&one.imag[bins.first], &one.imag[bins.end], &other.imag[bins.first]);
}

const std::vector<MdctWindow> changingSlopes{MdctWindow::kbd,  MdctWindow::kbd,    MdctWindow::sine,
                                             MdctWindow::sine, MdctWindow::vorbis, MdctWindow::kbd6,
                                             MdctWindow::kbd,  MdctWindow::sine,   MdctWindow::sine,
                                             MdctWindow::sine, MdctWindow::kbd};

TEST_CASE("With every tap both methods give the windowed DFT, for every pair of windows and any offset") {
    constexpr int size = 128;
    const int mdctWindow = GENERATE(range(0, static_cast<int>(mdctWindowNames.size())));
    std::vector<std::vector<float>> windows{whiteNoise(2 * size, 1), whiteNoise(2 * size, 2)};
    for (std::size_t index = 0; index < dftWindowNames.size(); ++index)
        windows.push_back(makeWindow(static_cast<DftWindow>(index), size));

    const NoiseTape tape(size, std::vector(6, static_cast<MdctWindow>(mdctWindow)));
    DirectMethod direct(size, 16, 4 * size);
    PlainMethod plain(1, size);
    for (const std::vector<float>& window : windows) {
        CAPTURE(mdctWindow, &window - windows.data());
        for (const int offset : {0, 1, 8, 37, size / 2, size - 1}) {
            tape.requireExact(direct, size + offset, window);
            tape.requireExact(plain, size + offset, window);
        }
    }
}

TEST_CASE("With every tap both methods give the windowed DFT at every frame size") {
    const int size = GENERATE(64, 80, 144, 256, 512, 960, 1024, 2048, 4096, 8192);
    const NoiseTape tape(size, std::vector(5, MdctWindow::kbd));
    const std::vector<float> window = makeWindow(DftWindow::hamming, size);
    DirectMethod direct(size, 16, 4 * size);
    PlainMethod plain(1, size);
    for (const int offset : {0, 5 * size / 16}) {
        tape.requireExact(direct, size + offset, window);
        tape.requireExact(plain, size + offset, window);
    }
}

TEST_CASE("Both methods stay exact where the MDCT window changes, and from before the first sample") {
    constexpr int size = 64;
    const NoiseTape tape(size, changingSlopes);
    const std::vector<float> window = makeWindow(DftWindow::hamming, size);
    DirectMethod direct(size, 4, 4 * size);
    PlainMethod plain(1, size);
    // The last frame ends with the last block but one: there is one frame of lookahead.
    for (int start = -size - size / 2; start <= (std::ssize(changingSlopes) - 3) * size; start += size / 4) {
        tape.requireExact(direct, start, window);
        tape.requireExact(plain, start, window);
    }
}

TEST_CASE("On white noise the SNR is the published one, and as predicted") {
    using enum MdctWindow;
    constexpr DftWindow hann = DftWindow::hann;
    constexpr int size = 1024;
    struct Row {
        MdctWindow mdctWindow;
        DftWindow dftWindow;
        int taps, offsetSamples;
        double snrDb;
    };
    const std::vector<Row> rows{
        {kbd, hann, 1, 0, 6.7},         {kbd, hann, 5, 0, 15.3},   {kbd, hann, 10, 0, 29.8},
        {kbd, hann, 15, 0, 54.1},       {kbd, hann, 20, 0, 62.9},  {kbd, hann, 32, 0, 73.9},
        {kbd, hann, 64, 0, 86.1},       {sine, hann, 10, 0, 39.2}, {sine, hann, 20, 0, 52.5},
        {sine, hann, 64, 0, 69.8},      {kbd6, hann, 64, 0, 97.2}, {kbd, DftWindow::hamming, 20, 0, 38.1},
        {kbd, hann, 32, size / 2, 62.2}};
    for (const Row& row : rows) {
        CAPTURE(row.mdctWindow, row.dftWindow, row.taps, row.offsetSamples);
        const NoiseTape tape(size, std::vector(53, row.mdctWindow));
        const std::vector<float> window = makeWindow(row.dftWindow, size);
        DirectMethod direct(size, 2, row.taps);
        const double measuredDb = tape.measuredDb(direct, row.offsetSamples, window);
        CHECK(measuredDb == Approx(row.snrDb).margin(0.5));
        if (row.offsetSamples == 0)
            CHECK(AccuracyModel(makeWindow(row.mdctWindow, size), window).predict(row.taps).snrDb ==
                  Approx(measuredDb).margin(0.2));
    }
}

TEST_CASE("Between grid points too, the SNR on white noise is as predicted") {
    constexpr int size = 512, offsets = 16;
    const MdctWindow mdctWindow = GENERATE(MdctWindow::kbd, MdctWindow::sine);
    const int taps = GENERATE(5, 20, 64);
    const NoiseTape tape(size, std::vector(105, mdctWindow));
    const std::vector<float> window = makeWindow(DftWindow::hann, size);
    DirectMethod direct(size, offsets, taps);
    for (int offset = 0; offset < size; offset += 3 * size / offsets) {
        CAPTURE(mdctWindow, taps, offset);
        CHECK(predictSnrDb(makeWindow(mdctWindow, size), window, offset, taps) ==
              Approx(tape.measuredDb(direct, offset, window)).margin(0.3));
    }
}

TEST_CASE("The taps are those of their definition") {
    constexpr int size = 64;
    const int offset = GENERATE(0, 23);
    const std::array mdctWindows{makeWindow(MdctWindow::kbd, size), makeWindow(MdctWindow::sine, size),
                                 makeWindow(MdctWindow::vorbis, size)};
    const std::vector<float> dftWindow = whiteNoise(2 * size, 3);
    const auto tapOf = [&](int frame, int l) {
        std::vector<float> window = mdctWindows[std::min(frame + 1, 2)];
        std::copy_n(mdctWindows[std::max(frame, 0)].begin(), size, window.begin());
        return definitions::mcltBin(definitions::excerpt(dftWindow, frame * size - offset, 2 * size), window,
                                    l) /
               2.0;
    };
    TapDesigner designer(size);
    const Taps& taps = designer.design({mdctWindows[0].data(), mdctWindows[1].data(), mdctWindows[2].data()},
                                       dftWindow, offset, size);
    Snr snr;
    for (int l = 0; l < size; ++l) {
        snr.add(taps.filters[0][l], offset == 0 ? tapOf(1, l) + tapOf(-1, l) : tapOf(-1, l));
        snr.add(taps.filters[1][l], tapOf(0, l));
        snr.add(taps.filters[2][l], offset == 0 ? tapOf(1, l) - tapOf(-1, l) : tapOf(1, l));
        if (offset != 0)
            snr.add(taps.filters[3][l], tapOf(2, l));
    }
    CHECK(snr.db() > 125);
}

TEST_CASE("No split of the taps keeps more energy than the allocator's") {
    constexpr int length = 6;
    const unsigned seed = GENERATE(range(0U, 10U));
    Taps taps{.filters = {}, .onGrid = seed % 2 == 0};
    for (int filter = 0; filter < (taps.onGrid ? 3 : 4); ++filter)
        for (const float value : whiteNoise(length, 4 * seed + filter))
            taps.filters[filter].emplace_back(value, value * value);
    const auto keptEnergy = [&taps](const TapCounts& counts) {
        double energy = 0;
        for (int filter = 0; filter < filterCount; ++filter)
            for (int l = 0; l < counts[filter]; ++l)
                energy += std::norm(std::complex<double>(taps.filters[filter].at(l))) *
                          (taps.onGrid && filter != 1 ? 0.5 : 1);
        return energy;
    };
    constexpr int choices = length + 1;
    std::vector<double> mostEnergy((taps.onGrid ? 3 : 4) * length + 1);
    for (int code = 0; code < choices * choices * choices * (taps.onGrid ? 1 : choices); ++code) {
        const TapCounts counts{code % choices, code / choices % choices, code / (choices * choices) % choices,
                               code / (choices * choices * choices)};
        double& most = mostEnergy[std::reduce(counts.begin(), counts.end())];
        most = std::max(most, keptEnergy(counts));
    }
    TapAllocator allocator(100);
    for (int total = 1; total < std::ssize(mostEnergy); ++total) {
        const TapCounts counts = allocator.split(taps, total);
        REQUIRE(std::reduce(counts.begin(), counts.end()) == total);
        REQUIRE(keptEnergy(counts) == Approx(mostEnergy[total]).epsilon(1e-12));
    }
    CHECK(keptEnergy(allocator.split(taps, 100)) == Approx(mostEnergy.back()));
}

TEST_CASE("A band has the same bits whatever was converted before it, and nothing allocates") {
    constexpr int size = 1152, mostTaps = 256;
    const NoiseTape tape(size, changingSlopes);
    const std::array windows{makeWindow(DftWindow::hann, size), makeWindow(DftWindow::blackman, size)};
    DirectMethod usedDirect(size, 4, mostTaps);
    PlainMethod usedPlain(1, size);
    std::mt19937 random(5);
    const auto below = [&random](int end) { return static_cast<int>(random() % end); };
    for (int trial = 0; trial < 300; ++trial) {
        const int taps = std::array{1, 20, mostTaps}[below(3)], first = below(size + 1);
        const Request request{
            0, below(64) * size / 8, windows[below(2)], {first, first + 1 + below(size + 1 - first)}};
        CAPTURE(trial, taps, request.startSample, request.bins.first, request.bins.end);
        Spectrum direct(size + 1), plain(size + 1);
        const long allocations = allocationCount();
        usedDirect.setTaps(taps);
        usedDirect.convert(tape.ring, request, direct);
        usedPlain.convert(tape.ring, request, plain);
        const long allocationsAfter = allocationCount();
        REQUIRE(allocationsAfter == allocations);

        DirectMethod freshDirect(size, 1, taps);
        PlainMethod freshPlain(1, size);
        REQUIRE(allocationCount() > allocationsAfter);
        const auto start = static_cast<int>(request.startSample);
        REQUIRE(sameBins(direct, tape.spectrum(freshDirect, start, request.window), request.bins));
        REQUIRE(sameBins(plain, tape.spectrum(freshPlain, start, request.window), request.bins));
    }
}

} // namespace
} // namespace lapse::conversion
