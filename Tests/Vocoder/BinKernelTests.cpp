// Each kernel against a scalar loop in double precision, for every instruction set that runs here.

#include "Transform/AlignedVector.h"
#include "Transform/Definitions.h"
#include "Transform/InstructionSets.h"
#include "Vocoder/BinKernels.h"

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

double turnsIn(Complex value) {
    return std::arg(value) / (2 * definitions::pi);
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
    const bool weighted = GENERATE(false, true);
    const Values weights = weighted ? randomValues(8) : Values(binCount, 1);
    kernels.addPowerAndCross(now.bins(), before.bins(), weighted ? weights.data() : nullptr, power.data(),
                             cross.real.data(), cross.imag.data(), binCount);
    kernels.rotate(turned.real.data(), turned.imag.data(), before.real.data(), before.imag.data(),
                   turned.real.data(), turned.imag.data(), binCount);
    Snr powers, crosses, rotations;
    for (int bin = 0; bin < binCount; ++bin) {
        powers.add(power[bin], powerBefore[bin] + weights[bin] * std::norm(now[bin]));
        crosses.add(cross[bin], crossBefore[bin] + double{weights[bin]} * now[bin] * std::conj(before[bin]));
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
    const Values marks = randomValues(20), first = randomValues(21), second = randomValues(22);
    Values firstAfter = first, secondAfter = second;
    kernels.followLouder(marks.data(), leftPower.data(), rightPower.data(), firstAfter.data(),
                         secondAfter.data(), binCount);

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
        const float louder = (leftPower[bin] >= rightPower[bin] ? first : second)[bin];
        snr.add(firstAfter[bin], marks[bin] > 0 ? louder : first[bin]);
        snr.add(secondAfter[bin], marks[bin] > 0 ? louder : second[bin]);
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

TEST_CASE("The mismatch kernel equals a scalar loop") {
    const BinKernels& kernels = everyKernelSet();
    const RandomBins left(1), right(2), leftBefore(3), rightBefore(4);
    const Values angles = randomValues(10, 0.5F), anglesBefore = randomValues(11, 0.5F),
                 exempt = randomValues(12);
    Values powers(bandCount), mismatches(bandCount);
    kernels.measureMismatch({left.bins(), right.bins(), leftBefore.bins(), rightBefore.bins(),
                             Values(bandCount, -1).data(), angles.data(), anglesBefore.data(), exempt.data(),
                             testedHop, testedShift, windowLength},
                            powers.data(), mismatches.data(), binCount);
    Snr powerSnr, mismatchSnr;
    for (int band = 0; band < bandCount; ++band) {
        double power = 0, mismatch = 0;
        for (int bin = band * binsPerBand; bin < (band + 1) * binsPerBand; ++bin) {
            const Complex side = left[bin] - right[bin], sideBefore = leftBefore[bin] - rightBefore[bin];
            const double hopTurns = turnsOver(testedHop, bin) +
                                    turnsIn(side * std::conj(sideBefore) * rotor(-turnsOver(testedHop, bin)));
            const double turns = angles[bin] - anglesBefore[bin] - hopTurns * testedShift / testedHop;
            power += std::norm(side);
            mismatch += std::norm(side) * (1 - exempt[bin]) * (1 - rotor(turns).real());
        }
        powerSnr.add(powers[band], power);
        mismatchSnr.add(mismatches[band], mismatch);
    }
    CHECK(powerSnr.db() > roundingDb);
    CHECK(mismatchSnr.db() > polynomialDb);
}

TEST_CASE("The power in the middle of a frame equals a scalar loop") {
    const RandomBins left(1), right(2);
    Values powers(bandCount);
    everyKernelSet().measureMiddle(left.bins(), right.bins(), Values(bandCount, -1).data(), powers.data(),
                                   binCount);
    Snr snr;
    for (int band = 1; band < bandCount - 1; ++band) {
        double power = 0;
        for (int bin = band * binsPerBand; bin < (band + 1) * binsPerBand; ++bin) {
            Complex middle = 0;
            for (int near = bin - 2; near <= bin + 2; ++near)
                middle += (left[near] - right[near]) * rotor(0.5 * near);
            power += std::norm(middle);
        }
        snr.add(powers[band], power);
    }
    CHECK(snr.db() > roundingDb);
}

TEST_CASE("The gain kernels equal scalar loops") {
    const BinKernels& kernels = everyKernelSet();
    const Values first = randomValues(1), second = randomValues(2), gains = randomValues(3),
                 rightGains = randomValues(4), crossGains = randomValues(5);
    Values byBin = first, byBand = first, left = first, right = second, sums = first, squares,
           roots(binCount);
    for (const float value : first)
        squares.push_back(value * value);
    kernels.scaleBins(gains.data(), byBin.data(), binCount);
    kernels.scaleBands(gains.data(), byBand.data(), binCount);
    kernels.mixBands(gains.data(), rightGains.data(), crossGains.data(), left.data(), right.data(), binCount);
    kernels.addProducts(&second[1], &gains[1], &sums[1], binCount - 2);
    kernels.squareRoots(squares.data(), roots.data(), binCount);
    Snr snr;
    for (int bin = 0; bin < binCount; ++bin) {
        const double a = first[bin], b = second[bin];
        const int band = bin / binsPerBand;
        snr.add(byBin[bin], a * gains[bin]);
        snr.add(byBand[bin], a * gains[band]);
        snr.add(left[bin], a * gains[band] + b * crossGains[band]);
        snr.add(right[bin], b * rightGains[band] + a * crossGains[band]);
        snr.add(sums[bin], bin == 0 || bin == binCount - 1 ? a : a + b * gains[bin]);
        snr.add(roots[bin], std::abs(a));
    }
    CHECK(snr.db() > roundingDb);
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
