// The forecast's kernels against their definitions in double precision, for every instruction set that runs
// here.

#include "Transform/Definitions.h"
#include "Transform/InstructionSets.h"
#include "Vocoder/Forecast/BinPredictor.h"

#include <catch2/catch.hpp>

#include <functional>

namespace lapse::vocoder {
namespace {

using definitions::Complex;
using Series = std::vector<Complex>;

/// Burg's recursion as the textbooks give it, with every error weighed alike. Returns the prediction taps.
Series burgTaps(const Series& signal, int order) {
    Series forward = signal, backward = signal, filter{1};
    for (int stage = 1; stage <= order; ++stage) {
        Complex cross = 0;
        double energy = 0;
        for (int t = stage; t < std::ssize(signal); ++t) {
            cross += forward[t] * std::conj(backward[t - 1]);
            energy += std::norm(forward[t]) + std::norm(backward[t - 1]);
        }
        const Complex reflection = -2.0 * cross / energy;
        for (int t = static_cast<int>(signal.size()) - 1; t >= stage; --t) {
            backward[t] = backward[t - 1] + std::conj(reflection) * forward[t];
            forward[t] += reflection * backward[t - 1];
        }
        filter.emplace_back(0);
        const Series before = filter;
        for (int tap = 1; tap <= stage; ++tap)
            filter[tap] += reflection * std::conj(before[stage - tap]);
    }
    Series taps;
    for (int tap = 1; tap <= order; ++tap)
        taps.push_back(-filter[tap]);
    return taps;
}

/// Remembers `signal(frame, bin)` for two spans in the second of two channels, and predicts on from there.
BinPredictor predictorAfter(const BinPredictor::Design& design,
                            const std::function<Complex(int, int)>& signal) {
    BinPredictor predictor(2, design, GENERATE(from_range(transform::runnableInstructionSets())));
    transform::Spectrum spectrum(design.bins.end);
    for (int frame = -2 * design.spanFrames; frame < 0; ++frame) {
        for (int bin = 0; bin < spectrum.bins; ++bin) {
            spectrum.real[bin] = static_cast<float>(signal(frame, bin).real());
            spectrum.imag[bin] = static_cast<float>(signal(frame, bin).imag());
        }
        predictor.remember(frame, 1, spectrum);
    }
    predictor.fit(0);
    predictor.predict(0, design.mostSteps);
    return predictor;
}

Complex predictedAt(const BinPredictor& predictor, int step, int channel, int bin) {
    const Bins bins = predictor.predicted(step, channel);
    const int index = bin - predictor.design().bins.first;
    return {bins.real[index], bins.imag[index]};
}

TEST_CASE("The predictor's fit is Burg's") {
    constexpr int rows = 50, order = 13, count = 19, stride = 32;
    const auto& kernels =
        transform::kernelsFor<ForecastKernels>(GENERATE(from_range(transform::runnableInstructionSets())));
    const auto noise = definitions::whiteNoise(2 * rows * stride, 1);
    const transform::AlignedVector<float> history(noise.begin(), noise.end()), weights(order * rows, 1.0F);
    transform::AlignedVector<float> taps(2 * order * stride);
    kernels.fitPredictors({count, stride}, history.data(), rows, weights.data(), order, taps.data());

    definitions::Snr snr;
    for (int lane = 0; lane < count; ++lane) {
        Series signal;
        for (int row = 0; row < rows; ++row)
            signal.emplace_back(history[2 * row * stride + lane], history[(2 * row + 1) * stride + lane]);
        const Series expected = burgTaps(signal, order);
        for (int tap = 0; tap < order; ++tap)
            snr.add({taps[2 * tap * stride + lane], taps[(2 * tap + 1) * stride + lane]}, expected[tap]);
    }
    CHECK(snr.db() > 100);
}

TEST_CASE("Steady partials are continued, and silence stays silent") {
    const auto partials = [](int frame, int bin) {
        return std::polar(1.0, (0.3 + 0.1 * bin) * frame) + std::polar(0.5, -1.1 * frame + bin) +
               std::polar(0.2, 2.5 * frame);
    };
    const BinPredictor::Design design{.bins = {3, 12}, .spanFrames = 60, .order = 20, .mostSteps = 30};
    const BinPredictor predictor = predictorAfter(design, partials);
    definitions::Snr snr;
    for (int step = 0; step < design.mostSteps; ++step) {
        for (int bin = design.bins.first; bin < design.bins.end; ++bin) {
            snr.add(predictedAt(predictor, step, 1, bin), partials(step, bin));
            REQUIRE(predictedAt(predictor, step, 0, bin) == Complex(0));
        }
    }
    CHECK(snr.db() > 45);
}

TEST_CASE("A swell is not continued far beyond its loudest moment") {
    const auto swell = [](int frame, int bin) {
        return std::polar(std::exp(0.05 * (bin + 1) * frame), 0.7 * frame);
    };
    const BinPredictor::Design design{.bins = {0, 8}, .spanFrames = 60, .order = 20, .mostSteps = 40};
    const BinPredictor predictor = predictorAfter(design, swell);
    for (int step = 0; step < design.mostSteps; ++step)
        for (int bin = 0; bin < design.bins.end; ++bin)
            REQUIRE(std::abs(predictedAt(predictor, step, 1, bin)) < 2);
}

TEST_CASE("The sum over a basis is the sum of its waves") {
    constexpr int bins = 6, size = 48;
    const auto& kernels =
        transform::kernelsFor<ForecastKernels>(GENERATE(from_range(transform::runnableInstructionSets())));
    const auto real = definitions::whiteNoise(bins, 2), imag = definitions::whiteNoise(bins, 3);
    const auto wave = [](int bin, int n) { return std::polar(1.0, definitions::pi * bin * n / size); };
    transform::AlignedVector<float> basis(2 * bins * size), samples(2 * size);
    for (int bin = 0; bin < bins; ++bin) {
        for (int n = 0; n < size; ++n) {
            basis[2 * bin * size + n] = static_cast<float>(wave(bin, n).real());
            basis[(2 * bin + 1) * size + n] = static_cast<float>(-wave(bin, n).imag());
        }
    }
    kernels.sumBasis(real.data(), imag.data(), bins, basis.data(), size, samples.data());
    definitions::Snr snr;
    for (int n = 0; n < 2 * size; ++n) {
        Complex sum = 0;
        for (int bin = 0; bin < bins; ++bin)
            sum += Complex(real[bin], imag[bin]) * wave(bin, n);
        snr.add(samples[n], sum.real());
    }
    CHECK(snr.db() > 120);
}

} // namespace
} // namespace lapse::vocoder
