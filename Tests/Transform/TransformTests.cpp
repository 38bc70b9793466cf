#include "Transform/Analyser.h"
#include "Transform/Definitions.h"
#include "Transform/SplitFft.h"
#include "Transform/Synthesiser.h"

#include <lapse/Windows.h>

#include <catch2/catch.hpp>

#include <algorithm>

namespace lapse::transform {
namespace {

using definitions::excerpt;
using definitions::pi;
using definitions::Snr;
using definitions::whiteNoise;

constexpr double transformRoundingDb = 125;

FrameRing emptyRing(int channels, int frameSize, int capacityFrames) {
    FrameRing ring;
    ring.prepare(channels, frameSize, capacityFrames, standardSlopes(frameSize));
    return ring;
}

/// Records block b of a mono signal under slope `slopeOf(b)`.
template <typename SlopeOf>
FrameRing recordedRing(const std::vector<float>& audio, int frameSize, SlopeOf slopeOf) {
    const int blocks = static_cast<int>(audio.size()) / frameSize;
    FrameRing ring = emptyRing(1, frameSize, blocks);
    Analyser analyser(1, frameSize);
    for (int block = 0; block < blocks; ++block) {
        const float* samples = &audio[block * frameSize];
        analyser.process(&samples, frameSize, static_cast<SlopeId>(slopeOf(block)), ring);
    }
    return ring;
}

// I0(x) is the mean of exp(x cos a) over a circle, for which the trapezoid rule converges at once.
double besselByIntegral(double x) {
    double sum = 0;
    for (int step = 0; step < 128; ++step)
        sum += std::exp(x * std::cos(2 * pi * step / 128));
    return sum / 128;
}

TEST_CASE("The windows follow their formulas") {
    constexpr int size = 96;
    const auto check = [](auto window, auto formula) {
        CAPTURE(window);
        const std::vector<float> values = makeWindow(window, size);
        REQUIRE(values.size() == 2 * size);
        Snr snr;
        for (int n = 0; n < 2 * size; ++n)
            snr.add(values[n], formula(n, pi * (n + 0.5) / size));
        CHECK(snr.db() > 140);
    };
    const auto kbd = [](double alpha) {
        return [alpha](int n, double /*x*/) {
            double part = 0, all = 0;
            for (int m = 0; m <= size; ++m) {
                const double kaiser =
                    besselByIntegral(pi * alpha * std::sqrt(1 - std::pow(2.0 * m / size - 1, 2)));
                all += kaiser;
                part += m <= std::min(n, 2 * size - 1 - n) ? kaiser : 0;
            }
            return std::sqrt(part / all);
        };
    };
    using std::cos, std::sin;
    check(MdctWindow::kbd, kbd(4));
    check(MdctWindow::kbd6, kbd(6));
    check(MdctWindow::sine, [](int, double x) { return sin(x / 2); });
    check(MdctWindow::vorbis, [](int, double x) { return sin(pi / 2 * sin(x / 2) * sin(x / 2)); });
    check(DftWindow::hann, [](int, double x) { return 0.5 - 0.5 * cos(x); });
    check(DftWindow::hamming, [](int, double x) { return 0.54 - 0.46 * cos(x); });
    check(DftWindow::blackman, [](int, double x) { return 0.42 - 0.5 * cos(x) + 0.08 * cos(2 * x); });
    check(DftWindow::blackmanHarris, [](int, double x) {
        return 0.35875 - 0.48829 * cos(x) + 0.14128 * cos(2 * x) - 0.01168 * cos(3 * x);
    });
    check(DftWindow::rectangular, [](int, double) { return 1.0; });

    CHECK_THROWS_AS(makeWindow(MdctWindow::kbd, 0), std::invalid_argument);
    CHECK_THROWS_AS(makeWindow(static_cast<DftWindow>(dftWindowNames.size()), size), std::invalid_argument);
}

TEST_CASE("Both real FFTs equal the DFT, and the inverse undoes it") {
    const int size = GENERATE(32, 80, 1024);
    CAPTURE(size);
    const std::vector<float> samples = whiteNoise(2 * size, 1), ones(2 * size, 1);
    RealFft real(2 * size);
    SplitFft split(size);
    Spectrum spectrum(size + 1);
    std::ranges::copy(samples, real.input().begin());
    std::ranges::copy(samples, split.input().begin());
    real.run();
    split.forward(spectrum);
    const std::span<const float> restored = split.inverse(spectrum, 0.5F / static_cast<float>(size));

    Snr realSnr, splitSnr, restoredSnr;
    for (int k = 0; k <= size; ++k) {
        const definitions::Complex expected = definitions::dftBin(samples, ones, k);
        realSnr.add(real.output()[k], expected);
        splitSnr.add({spectrum.real[k], spectrum.imag[k]}, expected);
    }
    for (int n = 0; n < 2 * size; ++n)
        restoredSnr.add(restored[n], samples[n]);
    for (const Snr& snr : {realSnr, splitSnr, restoredSnr})
        CHECK(snr.db() > transformRoundingDb);
}

TEST_CASE("The analyser's frames are the MDCT, also where the slope changes") {
    const int size = GENERATE(64, 80, 144, 1024, 8192);
    const std::vector<float> audio = whiteNoise(5 * size, 2);
    const auto slopeOf = [](int block) { return static_cast<MdctWindow>(std::max(0, block - 1)); };
    const FrameRing ring = recordedRing(audio, size, slopeOf);
    for (int frame = -1; frame < 4; ++frame) {
        CAPTURE(size, frame);
        std::vector<float> window = makeWindow(slopeOf(frame + 1), size);
        std::copy_n(makeWindow(slopeOf(frame), size).begin(), size, window.begin());
        const std::vector<float> samples = excerpt(audio, frame * size, 2 * size);
        Snr snr;
        for (int l = size - 1; l >= 0; l -= size / 128 + 1)
            snr.add(ring.frame(0, frame)[l], definitions::mcltBin(samples, window, l).real());
        CHECK(snr.db() > transformRoundingDb);
    }
}

TEST_CASE("MDCT then IMDCT reconstructs, through every change of slope and in any order of blocks") {
    const int size = GENERATE(64, 80, 128, 256, 512, 960, 1024, 2048, 4096, 8192);
    constexpr std::array slopes{0, 0, 1, 1, 2, 2, 3, 3, 0, 2, 1, 3, 1, 0, 3, 2, 0, 0};
    const std::vector<float> audio = whiteNoise(slopes.size() * size, 3);
    const FrameRing ring = recordedRing(audio, size, [&](int block) { return slopes[block]; });
    Synthesiser synthesiser(1, size);
    for (const int stride : {1, 5, 16}) {
        CAPTURE(size, stride);
        Snr snr;
        for (int step = 0; step < 17; ++step) {
            const int block = step * stride % 17;
            const float* samples = synthesiser.block(ring, 0, block);
            for (int n = 0; n < size; ++n)
                snr.add(samples[n], audio[block * size + n]);
        }
        CHECK(snr.db() > transformRoundingDb);
    }
}

TEST_CASE("The analyser keeps channels apart, and neither block size nor a reset changes a coefficient") {
    constexpr int size = 64, frames = 6;
    const std::array audio{whiteNoise(frames * size, 4), whiteNoise(frames * size, 5)};
    FrameRing ring = emptyRing(2, size, frames);
    Analyser analyser(2, size);
    for (const int blockSize : {1, 37, 64, 200, 1000}) {
        CAPTURE(blockSize);
        for (int done = 0; done < frames * size; done += blockSize) {
            const std::array input{&audio[0][done], &audio[1][done]};
            analyser.process(input.data(), std::min(blockSize, frames * size - done), 0, ring);
        }
        REQUIRE(ring.endFrame() == frames - 1);
        for (int channel = 0; channel < 2; ++channel) {
            const FrameRing mono = recordedRing(audio[channel], size, [](int) { return 0; });
            for (int frame = -1; frame < frames - 1; ++frame)
                CHECK(std::equal(mono.frame(0, frame), mono.frame(0, frame) + size,
                                 ring.frame(channel, frame)));
        }
        analyser.process(std::array{audio[1].data(), audio[0].data()}.data(), 10, 0, ring);
        analyser.reset();
        ring.reset();
    }
}

TEST_CASE("A ring holds its latest frames with their slopes, and silence elsewhere") {
    const int capacity = GENERATE(1, 3, 4, 7);
    FrameRing ring = emptyRing(2, 32, capacity);
    for (int newest = -1; newest < 30; ++newest) {
        ring.nextFrame(1)[31] = static_cast<float>(newest + 100);
        ring.push(static_cast<SlopeId>((newest + 1) % 4));
        ring.nextFrame(1)[31] = -1; // a frame that is half written must harm none that is held
        for (int frame = -3; frame < 33; ++frame) {
            CAPTURE(capacity, newest, frame);
            const bool held = frame >= -1 && frame <= newest && frame > newest - capacity;
            REQUIRE(ring.holds(frame) == held);
            REQUIRE(ring.frame(1, frame)[31] == (held ? static_cast<float>(frame + 100) : 0));
            if (held)
                REQUIRE(ring.slopeOfBlock(frame + 1) == (frame + 1) % 4);
        }
    }
    for (const int size : {32, 48})
        for (int sample = -100; sample < 100; ++sample)
            REQUIRE(blockOf(sample, size) == (sample + 10 * size) / size - 10);
}

TEST_CASE("A ring uses only the memory that it is asked to keep, and loses no frame when it grows") {
    const int growAt = GENERATE(range(0, 12));
    FrameRing ring = emptyRing(1, 32, 40);
    const float* const start = ring.nextFrame(0);
    std::int64_t reach = 0;
    for (int newest = -1; newest < 60; ++newest) {
        CAPTURE(growAt, newest);
        const int wanted = newest < growAt ? 4 : 11;
        const std::int64_t earlierReach = std::exchange(reach, ring.keep(wanted));
        REQUIRE((reach >= earlierReach && reach >= 4 && reach <= wanted));
        REQUIRE(ring.nextFrame(0) - start <= wanted * 32);
        ring.nextFrame(0)[0] = static_cast<float>(newest + 100);
        ring.push(0);
        for (std::int64_t frame = std::max<std::int64_t>(-1, newest - reach + 1); frame <= newest; ++frame)
            REQUIRE(ring.frame(0, frame)[0] == static_cast<float>(frame + 100));
    }
    CHECK(reach == 11);
    ring.reset();
    CHECK(ring.keep(1000) == 40);
}

TEST_CASE("A block that was asked for too early is right once its frames have come") {
    constexpr int size = 64;
    const std::vector<float> audio = whiteNoise(3 * size, 6);
    FrameRing ring = emptyRing(1, size, 4);
    Analyser analyser(1, size);
    Synthesiser synthesiser(1, size);
    const float* samples = nullptr;
    for (int block = 0; block < 3; ++block) {
        analyser.process(std::array{&audio[block * size]}.data(), size, 0, ring);
        samples = synthesiser.block(ring, 0, 1);
    }
    Snr snr;
    for (int n = 0; n < size; ++n)
        snr.add(samples[n], audio[size + n]);
    CHECK(snr.db() > transformRoundingDb);
}

} // namespace
} // namespace lapse::transform
