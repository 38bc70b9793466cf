// Each kernel against a scalar loop in double precision, for every instruction set that runs here.

#include "Transform/AlignedVector.h"
#include "Transform/Definitions.h"
#include "Transform/InstructionSets.h"
#include "Vocoder/Arrays.h"

#include <catch2/catch.hpp>

namespace lapse::vocoder {
namespace {

using definitions::Complex;
using definitions::Snr;
using Values = transform::AlignedVector<float>;

// The longest window, whose high bins turn furthest. The hop and the shift share no factor with it.
constexpr int binCount = 8192, windowLength = 2 * binCount, testedHop = 4093, testedShift = -2711;
constexpr int bandCount = binCount / binsPerBand;
constexpr double roundingDb = 130, polynomialDb = 100;

Values randomValues(unsigned seed, float scale = 1, int count = binCount) {
    Values values;
    for (const float value : definitions::whiteNoise(count, seed))
        values.push_back(scale * value);
    return values;
}

/// Each -1, 0 or 1.
Values randomLeaders(unsigned seed) {
    Values values = randomValues(seed, 3);
    for (float& value : values)
        value = std::clamp(std::round(value), -1.0F, 1.0F);
    return values;
}

struct RandomBins {
    explicit RandomBins(unsigned seed, int count = binCount)
        : real(randomValues(2 * seed, 1, count)), imag(randomValues(2 * seed + 1, 1, count)) {}

    Complex operator[](int bin) const { return {real[bin], imag[bin]}; }
    [[nodiscard]] Bins bins() const { return {real.data(), imag.data()}; }

    Values real, imag;
};

Complex rotor(double turns) {
    return std::polar(1.0, 2 * definitions::pi * turns);
}

double turnsOver(int samples, double bin) {
    return bin * samples / windowLength;
}

const BinKernels& everyKernelSet() {
    return transform::kernelsFor<BinKernels>(GENERATE(from_range(transform::runnableInstructionSets())));
}

TEST_CASE("The power, cross and rotation kernels equal scalar loops") {
    const BinKernels& kernels = everyKernelSet();
    const RandomBins now(1), before(2), crossBefore(3);
    const Values powerBefore = randomValues(9);
    RandomBins cross = crossBefore, turned = now;
    Values power = powerBefore;
    const bool adds = GENERATE(false, true);
    const Values marks = randomLeaders(8);
    kernels.addPowerAndCross(now.bins(), before.bins(), adds ? marks.data() : nullptr, power.data(),
                             cross.real.data(), cross.imag.data(), binCount);
    kernels.rotate(turned.real.data(), turned.imag.data(), before.real.data(), before.imag.data(),
                   turned.real.data(), turned.imag.data(), binCount);
    Snr powers, crosses, rotations;
    for (int bin = 0; bin < binCount; ++bin) {
        const double kept = adds ? 1 : 0, added = adds && marks[bin] == 0 ? 0 : 1;
        powers.add(power[bin], kept * powerBefore[bin] + added * std::norm(now[bin]));
        crosses.add(cross[bin], kept * crossBefore[bin] + added * now[bin] * std::conj(before[bin]));
        rotations.add(turned[bin], now[bin] * before[bin]);
    }
    CHECK(powers.db() > roundingDb);
    CHECK(crosses.db() > roundingDb);
    CHECK(rotations.db() > roundingDb);
}

TEST_CASE("The kernels that link channels equal scalar loops") {
    const BinKernels& kernels = everyKernelSet();
    constexpr int margin = transform::widestLanes, count = binCount - 2 * margin;
    constexpr float memory = 0.75F;
    const std::array left{RandomBins(1), RandomBins(2)}, right{RandomBins(3), RandomBins(4)};
    Values leftPower(binCount), rightPower(binCount), crossReal(binCount), crossImag(binCount),
        coherence(count);
    for (const int frame : {0, 1}) {
        kernels.smoothPower(left[frame].bins(), memory, leftPower.data(), binCount);
        kernels.smoothPower(right[frame].bins(), memory, rightPower.data(), binCount);
        kernels.smoothCross(left[frame].bins(), right[frame].bins(), memory, crossReal.data(),
                            crossImag.data(), binCount);
    }
    kernels.measureCoherence({&crossReal[margin], &crossImag[margin]}, &leftPower[margin],
                             &rightPower[margin], coherence.data(), count);
    const Values leaders = randomLeaders(20), first = randomValues(21), second = randomValues(22);
    Values firstAfter = first, secondAfter = second;
    kernels.followLeaders(leaders.data(), firstAfter.data(), secondAfter.data(), binCount);

    Snr snr;
    for (int bin = margin; bin < margin + count; ++bin) {
        const auto sum = [bin](const auto& a, const auto& b) {
            Complex total = 0;
            for (int near = bin - 1; near <= bin + 1; ++near)
                total +=
                    double{memory} * a[0][near] * std::conj(b[0][near]) + a[1][near] * std::conj(b[1][near]);
            return total;
        };
        snr.add(coherence[bin - margin], std::norm(sum(left, right)) / (sum(left, left) * sum(right, right)));
        snr.add(firstAfter[bin], leaders[bin] == -1 ? second[bin] : first[bin]);
        snr.add(secondAfter[bin], leaders[bin] == 1 ? first[bin] : second[bin]);
    }
    CHECK(snr.db() > roundingDb);
}

TEST_CASE("The summing kernels equal scalar loops") {
    const BinKernels& kernels = everyKernelSet();
    const Values now = randomValues(1), before = randomValues(2);
    Values power, bandPowers(bandCount), bandMagnitudes(bandCount);
    for (const float value : now)
        power.push_back(value * value);
    kernels.sumBands(power.data(), bandPowers.data(), bandMagnitudes.data(), binCount);
    Snr snr;
    double timesChange = 0, squared = 0;
    for (int band = 0; band < bandCount; ++band) {
        double powers = 0, magnitudes = 0;
        for (int bin = band * binsPerBand; bin < (band + 1) * binsPerBand; ++bin) {
            powers += power[bin];
            magnitudes += std::abs(now[bin]);
            if (band == 0 || band == bandCount - 1)
                continue;
            const double slope =
                (double{now[bin + 1]} + before[bin + 1] - now[bin - 1] - before[bin - 1]) / 4;
            timesChange += slope * (now[bin] - before[bin]);
            squared += slope * slope;
        }
        snr.add({bandPowers[band], bandMagnitudes[band]}, {powers, magnitudes});
    }
    CHECK(snr.db() > roundingDb);
    const SlopeSums sums = kernels.sumSlopes(now.data(), before.data(), binCount);
    CHECK(sums.timesChange == Approx(timesChange).margin(1e-5 * squared));
    CHECK(sums.squared == Approx(squared).epsilon(1e-5));
}

TEST_CASE("The angle kernels equal scalar loops, up to the highest bin") {
    const BinKernels& kernels = everyKernelSet();
    constexpr int margin = transform::widestLanes;
    const RandomBins cross(1, binCount + 2 * margin);
    const Values angles = randomValues(9, 0.5F);
    Values detuning(binCount), advanced(binCount), cosines(binCount), sines(binCount);
    kernels.measureDetuning(&cross.real[margin], &cross.imag[margin], testedHop, windowLength,
                            detuning.data(), binCount);
    kernels.advanceAngles(angles.data(), detuning.data(), testedShift, windowLength, advanced.data(),
                          binCount);
    kernels.makeRotors(angles.data(), cosines.data(), sines.data(), binCount);

    Snr detunings, advances, rotors;
    double largestTurns = 0;
    for (int bin = 0; bin < binCount; ++bin) {
        const double sideWeight = std::clamp((bin - 16) / 32.0, 0.0, 1.0);
        const Complex advance =
            cross[margin + bin] + sideWeight * (cross[margin + bin - 1] + cross[margin + bin + 1]);
        detunings.add(rotor(turnsOver(testedHop, bin + double{detuning[bin]})), advance / std::abs(advance));
        advances.add(rotor(advanced[bin]),
                     rotor(angles[bin] + turnsOver(testedShift, bin + double{detuning[bin]})));
        rotors.add({cosines[bin], sines[bin]}, rotor(angles[bin]));
        largestTurns = std::max(
            {largestTurns, std::abs(turnsOver(testedHop, detuning[bin])), std::abs(double{advanced[bin]})});
    }
    CHECK(detunings.db() > polynomialDb);
    CHECK(advances.db() > polynomialDb);
    CHECK(rotors.db() > polynomialDb);
    CHECK(largestTurns < 0.500001);
}

TEST_CASE("Pooled angles are the weighted circular means") {
    const Values angles = randomValues(1, 0.1F);
    Values now = randomValues(2), before = randomValues(3), pooled = angles;
    for (Values* magnitudes : {&now, &before})
        for (float& value : *magnitudes)
            value = std::abs(value);
    MarginedFloats cosines(binCount), sines(binCount);
    everyKernelSet().poolAngles(now.data(), before.data(), 0.5F, cosines.data(), sines.data(), pooled.data(),
                                binCount);
    Snr snr;
    for (int bin = 0; bin < binCount; ++bin) {
        Complex sum = 0;
        for (int near = std::max(0, bin - 1); near <= std::min(bin + 1, binCount - 1); ++near)
            sum += (near == bin ? 1 : 0.5) * now[near] * before[near] * rotor(angles[near]);
        snr.add(rotor(pooled[bin]), sum / std::abs(sum));
    }
    CHECK(snr.db() > polynomialDb);
}

TEST_CASE("The kernels for overlapping bands equal scalar loops") {
    const BinKernels& kernels = everyKernelSet();
    const std::vector<BandSpan> spans{{0, 16}, {0, 48}, {32, 32}, {32, 160}};
    const Values weights = randomValues(1), values = randomValues(2), bandValues = randomValues(3);
    Values sums(spans.size()), spread = values;
    kernels.sumSpans(spans.data(), 4, weights.data(), values.data(), sums.data());
    kernels.spreadSpans(spans.data(), 4, weights.data(), bandValues.data(), spread.data());
    std::vector<double> wantedSpread(values.begin(), values.end());
    Snr snr;
    for (std::size_t band = 0, weight = 0; band < spans.size(); ++band) {
        double sum = 0;
        for (int bin = spans[band].firstBin; bin < spans[band].endBin; ++bin, ++weight) {
            sum += double{weights[weight]} * values[bin];
            wantedSpread[bin] += double{weights[weight]} * bandValues[band];
        }
        snr.add(sums[band], sum);
    }
    for (int bin = 0; bin < 176; ++bin)
        snr.add(spread[bin], wantedSpread[bin]);
    CHECK(snr.db() > roundingDb);
}

TEST_CASE("The gain kernels equal scalar loops") {
    const BinKernels& kernels = everyKernelSet();
    const RandomBins first(1), second(2);
    const Values gains = randomValues(7), rightGains = randomValues(8), crossGains = randomValues(9);
    Values scaled = first.real, left = first.real, right = second.real, squares(binCount), roots(binCount),
           products(binCount);
    kernels.scaleBins(gains.data(), scaled.data(), binCount);
    kernels.mixBins(gains.data(), rightGains.data(), crossGains.data(), left.data(), right.data(), binCount);
    kernels.squareChanges(first.real.data(), second.real.data(), 4, squares.data(), binCount);
    kernels.squareRoots(squares.data(), roots.data(), binCount);
    kernels.multiplyBins(first.bins(), second.bins(), products.data(), binCount);
    Snr snr;
    for (int bin = 0; bin < binCount; ++bin) {
        const double a = first.real[bin], b = second.real[bin];
        snr.add(scaled[bin], a * gains[bin]);
        snr.add(left[bin], a * gains[bin] + b * crossGains[bin]);
        snr.add(right[bin], b * rightGains[bin] + a * crossGains[bin]);
        snr.add(roots[bin], 2 * std::abs(a - b));
        snr.add(products[bin], (first[bin] * std::conj(second[bin])).real());
    }
    CHECK(snr.db() > roundingDb);
}

TEST_CASE("The overlap-add kernels equal scalar loops, at any alignment") {
    const BinKernels& kernels = everyKernelSet();
    constexpr int count = 1024, moved = 3;
    const Values a = randomValues(1), b = randomValues(2, 0.5F), c = randomValues(3), twos(binCount, 2);
    Values sums = c, divided = c, slid = c, quotients(binCount), blend(binCount), window(binCount);
    kernels.addProducts(&a[1], &b[1], &sums[1], count);
    kernels.divide(&a[1], 0.25F, &divided[1], count);
    kernels.slideAndAdd(&a[1], 0.5F, moved, &slid[1], count);
    kernels.divideByBlend(&a[1], &twos[1], &b[1], 0.5F, &quotients[1], count);
    kernels.scaleBlend(&a[1], &b[1], &c[1], 0.5F, &blend[1], count);
    kernels.squareCosines(1 - count, 0.25F / count, &window[1], count);
    Snr snr, windowSnr;
    for (int n = 1; n <= count; ++n) {
        const double value = a[n];
        snr.add(sums[n], c[n] + value * b[n]);
        snr.add(divided[n], c[n] / std::max(value, 0.25));
        snr.add(slid[n], value + 0.5 * c[n + moved]);
        snr.add(quotients[n], value / (2 + 0.5 * b[n]));
        snr.add(blend[n], value * (b[n] + 0.5 * c[n]));
        windowSnr.add(window[n], 0.5 - 0.5 * std::cos(definitions::pi * n / count));
    }
    CHECK(snr.db() > roundingDb);
    CHECK(windowSnr.db() > polynomialDb);
    CHECK(sums[count + 1] == c[count + 1]);
}

TEST_CASE("Each bin finds the peak that a walk uphill ends on, and its value") {
    const BinKernels& kernels = everyKernelSet();
    const int count = GENERATE(1, 2, 17, 1025);
    Values padded{-1};
    for (const float value : definitions::whiteNoise(count, 5))
        padded.push_back(value * value);
    padded.push_back(-1);
    const float* const power = &padded[1];
    std::vector<int> peaks(count), scratch(count), walked(count);
    std::vector<float> heights(count), walkedHeights(count);
    kernels.findPeaks(power, peaks.data(), scratch.data(), count);
    kernels.lookUp(power, peaks.data(), heights.data(), count);
    for (int bin = 0; bin < count; ++bin) {
        int at = bin;
        while (power[at] < std::max(power[at - 1], power[at + 1]))
            at += power[at + 1] > power[at - 1] ? 1 : -1;
        walked[bin] = at;
        walkedHeights[bin] = power[at];
    }
    CHECK(peaks == walked);
    CHECK(heights == walkedHeights);
}

} // namespace
} // namespace lapse::vocoder
