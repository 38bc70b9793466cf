#include "Vocoder/BinKernels.h"

#include "Transform/Batch.h"

namespace lapse::vocoder {
namespace {

using transform::Batch;
using transform::lanes;

Batch load(const float* values) {
    return Batch::load_aligned(values);
}

Batch wrapTurns(const Batch& turns) {
    return turns - xsimd::nearbyint(turns);
}

// Horner's rule, from the constant term up.
template <typename... Higher>
auto polynomial(const Batch& x, float constant, Higher... higher) {
    if constexpr (sizeof...(higher) == 0)
        return Batch(constant);
    else
        return xsimd::fma(polynomial(x, higher...), x, Batch(constant));
}

// A least-squares fit of atan on 0 .. 1, good to 1e-7 of a turn.
Batch turnsOf(const Batch& real, const Batch& imag) {
    const Batch across = xsimd::abs(real), up = xsimd::abs(imag);
    const Batch ratio = xsimd::min(across, up) / xsimd::max(xsimd::max(across, up), Batch(1e-37F));
    Batch turns = ratio * polynomial(ratio * ratio, 0.159154246F, -0.0530240603F, 0.0315076986F,
                                     -0.0210018027F, 0.0125729795F, -0.00526865961F, 0.00105963147F);
    turns = xsimd::select(up > across, Batch(0.25F) - turns, turns);
    turns = xsimd::select(real < Batch(0.0F), Batch(0.5F) - turns, turns);
    return xsimd::select(imag < Batch(0.0F), -turns, turns);
}

// A least-squares fit on -1/2 .. 1/2, like the sine's below: good to 1e-6, and exact at zero.
Batch cosineOf(const Batch& turns) {
    return polynomial(turns * turns, 1.0F, -19.7392057F, 64.9391566F, -85.4506765F, 60.1712085F, -25.9790415F,
                      6.54273348F);
}

// The turns that the centres of successive vectors of bins go through in a number of samples.
// Whole turns are taken off as integers, since a float could not hold the fraction beside them.
class CentreTurns {
public:
    CentreTurns(int samples, int windowSamples)
        : period_(static_cast<float>(windowSamples)), inversePeriod_(1 / static_cast<float>(windowSamples)),
          step_(static_cast<float>(samples % windowSamples * lanes)),
          products_(transform::laneNumbers() * static_cast<float>(samples % windowSamples)) {}

    Batch next() {
        const Batch reduced = products_ - xsimd::nearbyint(products_ * inversePeriod_) * period_;
        products_ = reduced + step_;
        return reduced * inversePeriod_;
    }

private:
    Batch period_, inversePeriod_, step_, products_;
};

void addPowerAndCross(Bins frame, Bins before, const float* marks, float* power, float* crossReal,
                      float* crossImag, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const auto add = [&](const Batch& value, float* sums) {
            (marks != nullptr ? xsimd::fma(xsimd::abs(load(marks + bin)), value, load(sums + bin)) : value)
                .store_aligned(sums + bin);
        };
        const Batch a = load(frame.real + bin), b = load(frame.imag + bin);
        const Batch c = load(before.real + bin), d = load(before.imag + bin);
        add(a * a + b * b, power);
        add(a * c + b * d, crossReal);
        add(b * c - a * d, crossImag);
    }
}

void smoothPower(Bins frame, float memory, float* power, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const Batch a = load(frame.real + bin), b = load(frame.imag + bin);
        (load(power + bin) * memory + a * a + b * b).store_aligned(power + bin);
    }
}

void smoothCross(Bins first, Bins second, float memory, float* crossReal, float* crossImag, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const Batch a = load(first.real + bin), b = load(first.imag + bin);
        const Batch c = load(second.real + bin), d = load(second.imag + bin);
        (load(crossReal + bin) * memory + a * c + b * d).store_aligned(crossReal + bin);
        (load(crossImag + bin) * memory + b * c - a * d).store_aligned(crossImag + bin);
    }
}

void measureCoherence(Bins cross, const float* firstPower, const float* secondPower, float* coherence,
                      int count) {
    const auto threeBins = [](const float* middle) {
        return load(middle) + Batch::load_unaligned(middle - 1) + Batch::load_unaligned(middle + 1);
    };
    for (int bin = 0; bin < count; bin += lanes) {
        // As shares of the whole, since a product of two powers might leave a float's range.
        const Batch first = threeBins(firstPower + bin), second = threeBins(secondPower + bin);
        const Batch scale = Batch(1.0F) / (first + second + 1e-30F);
        const Batch real = threeBins(cross.real + bin) * scale, imag = threeBins(cross.imag + bin) * scale;
        ((real * real + imag * imag) / ((first * scale) * (second * scale) + 1e-12F))
            .store_aligned(coherence + bin);
    }
}

void sumBands(const float* power, float* bandPowers, float* bandMagnitudes, int count) {
    for (int band = 0; band < count / binsPerBand; ++band) {
        Batch magnitudes(0.0F), powers(0.0F);
        for (int bin = band * binsPerBand; bin < (band + 1) * binsPerBand; bin += lanes) {
            magnitudes += xsimd::sqrt(load(power + bin));
            powers += load(power + bin);
        }
        bandPowers[band] = xsimd::hadd(powers);
        bandMagnitudes[band] = xsimd::hadd(magnitudes);
    }
}

void followLeaders(const float* leaders, float* firstValues, float* secondValues, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const Batch leader = load(leaders + bin), first = load(firstValues + bin),
                    second = load(secondValues + bin);
        xsimd::select(leader < Batch(0.0F), second, first).store_aligned(firstValues + bin);
        xsimd::select(leader > Batch(0.0F), first, second).store_aligned(secondValues + bin);
    }
}

void measureDetuning(const float* crossReal, const float* crossImag, int hopSamples, int windowSamples,
                     float* detuningBins, int count) {
    constexpr int lastLoneBin = 16, firstSharedBin = 48;
    const float binsPerTurn = static_cast<float>(windowSamples) / static_cast<float>(hopSamples);
    CentreTurns centres(hopSamples, windowSamples);
    for (int bin = 0; bin < count; bin += lanes) {
        // High partials glide over several bins; low ones stay in theirs, but have close neighbours.
        const Batch rise = (transform::laneNumbers() + static_cast<float>(bin - lastLoneBin)) *
                           (1.0F / (firstSharedBin - lastLoneBin));
        const Batch sideWeight = xsimd::clip(rise, Batch(0.0F), Batch(1.0F));
        const auto threeBins = [&sideWeight](const float* middle) {
            return load(middle) +
                   sideWeight * (Batch::load_unaligned(middle - 1) + Batch::load_unaligned(middle + 1));
        };
        const Batch turns = turnsOf(threeBins(crossReal + bin), threeBins(crossImag + bin));
        (wrapTurns(turns - centres.next()) * binsPerTurn).store_aligned(detuningBins + bin);
    }
}

void advanceAngles(const float* angles, const float* detuningBins, int shiftSamples, int windowSamples,
                   float* advanced, int count) {
    const float turnsPerBin = static_cast<float>(shiftSamples) / static_cast<float>(windowSamples);
    CentreTurns centres(shiftSamples, windowSamples);
    for (int bin = 0; bin < count; bin += lanes)
        wrapTurns(load(angles + bin) + centres.next() + load(detuningBins + bin) * turnsPerBin)
            .store_aligned(advanced + bin);
}

void makeRotors(const float* angles, float* cosines, float* sines, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const Batch turns = load(angles + bin), square = turns * turns;
        cosineOf(turns).store_aligned(cosines + bin);
        (turns *
         polynomial(square, 6.28318279F, -41.3414193F, 81.5961374F, -76.579674F, 41.203682F, -12.2687614F))
            .store_aligned(sines + bin);
    }
}

void poolAngles(const float* magnitudes, const float* magnitudesBefore, float sideWeight, float* cosines,
                float* sines, float* angles, int count) {
    makeRotors(angles, cosines, sines, count);
    for (int bin = 0; bin < count; bin += lanes) {
        const Batch weight = xsimd::fma(load(magnitudes + bin), load(magnitudesBefore + bin), Batch(1e-30F));
        (weight * load(cosines + bin)).store_aligned(cosines + bin);
        (weight * load(sines + bin)).store_aligned(sines + bin);
    }
    const auto threeBins = [sideWeight](const float* middle) {
        return load(middle) +
               sideWeight * (Batch::load_unaligned(middle - 1) + Batch::load_unaligned(middle + 1));
    };
    for (int bin = 0; bin < count; bin += lanes)
        turnsOf(threeBins(cosines + bin), threeBins(sines + bin)).store_aligned(angles + bin);
}

void rotate(const float* real, const float* imag, const float* cosines, const float* sines, float* turnedReal,
            float* turnedImag, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const Batch a = load(real + bin), b = load(imag + bin);
        const Batch cosine = load(cosines + bin), sine = load(sines + bin);
        (a * cosine - b * sine).store_aligned(turnedReal + bin);
        (a * sine + b * cosine).store_aligned(turnedImag + bin);
    }
}

void squareRoots(const float* values, float* roots, int count) {
    for (int bin = 0; bin < count; bin += lanes)
        xsimd::sqrt(load(values + bin)).store_aligned(roots + bin);
}

SlopeSums sumSlopes(const float* values, const float* before, int count) {
    Batch products(0.0F), squares(0.0F);
    for (int bin = binsPerBand; bin < count - binsPerBand; bin += lanes) {
        const auto sumAt = [&](int offset) {
            return Batch::load_unaligned(values + bin + offset) +
                   Batch::load_unaligned(before + bin + offset);
        };
        const Batch slope = (sumAt(1) - sumAt(-1)) * 0.25F;
        products = xsimd::fma(slope, load(values + bin) - load(before + bin), products);
        squares = xsimd::fma(slope, slope, squares);
    }
    return {xsimd::hadd(products), xsimd::hadd(squares)};
}

void squareChanges(const float* values, const float* before, float scale, float* changes, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const Batch change = load(values + bin) - load(before + bin);
        (change * change * scale).store_aligned(changes + bin);
    }
}

void sumSpans(const BandSpan* spans, int bands, const float* weights, const float* values, float* sums) {
    for (int band = 0; band < bands; ++band) {
        Batch sum(0.0F);
        for (int bin = spans[band].firstBin; bin < spans[band].endBin; bin += lanes, weights += lanes)
            sum = xsimd::fma(load(weights), load(values + bin), sum);
        sums[band] = xsimd::hadd(sum);
    }
}

void spreadSpans(const BandSpan* spans, int bands, const float* weights, const float* bandValues,
                 float* values) {
    for (int band = 0; band < bands; ++band) {
        const Batch value(bandValues[band]);
        for (int bin = spans[band].firstBin, end = spans[band].endBin; bin < end;
             bin += lanes, weights += lanes)
            xsimd::fma(load(weights), value, load(values + bin)).store_aligned(values + bin);
    }
}

void multiplyBins(Bins first, Bins second, float* products, int count) {
    for (int bin = 0; bin < count; bin += lanes)
        xsimd::fma(load(first.real + bin), load(second.real + bin),
                   load(first.imag + bin) * load(second.imag + bin))
            .store_aligned(products + bin);
}

void scaleBins(const float* gains, float* values, int count) {
    for (int bin = 0; bin < count; bin += lanes)
        (load(values + bin) * load(gains + bin)).store_aligned(values + bin);
}

void mixBins(const float* leftGains, const float* rightGains, const float* crossGains, float* left,
             float* right, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const Batch a = load(left + bin), b = load(right + bin), cross = load(crossGains + bin);
        xsimd::fma(a, load(leftGains + bin), b * cross).store_aligned(left + bin);
        xsimd::fma(b, load(rightGains + bin), a * cross).store_aligned(right + bin);
    }
}

void squareCosines(int firstStep, float stepTurns, float* values, int count) {
    for (int n = 0; n < count; n += lanes) {
        const Batch cosine =
            cosineOf((transform::laneNumbers() + static_cast<float>(firstStep + n)) * stepTurns);
        (cosine * cosine).store_unaligned(values + n);
    }
}

// The compiler vectorises the rest.

void addProducts(const float* __restrict a, const float* __restrict b, float* __restrict sums, int count) {
    for (int n = 0; n < count; ++n)
        sums[n] += a[n] * b[n];
}

void divide(const float* __restrict weights, float least, float* __restrict values, int count) {
    for (int n = 0; n < count; ++n)
        values[n] /= weights[n] > least ? weights[n] : least;
}

void divideByBlend(const float* __restrict numerators, const float* __restrict a, const float* __restrict b,
                   float share, float* __restrict quotients, int count) {
    for (int n = 0; n < count; ++n)
        quotients[n] = numerators[n] / (a[n] + share * b[n] + 1e-12F);
}

void scaleBlend(const float* __restrict gains, const float* __restrict a, const float* __restrict b,
                float share, float* __restrict products, int count) {
    for (int n = 0; n < count; ++n)
        products[n] = gains[n] * (a[n] + share * b[n]);
}

void slideAndAdd(const float* frame, float memory, int moved, float* values, int count) {
    for (int n = 0; n < count; n += lanes)
        xsimd::fma(Batch::load_unaligned(values + n + moved), Batch(memory), Batch::load_unaligned(frame + n))
            .store_unaligned(values + n);
}

// No branch, since on noise the slope changes too often to be predicted. A bin climbs to the nearest
// peak below it or to the nearest above, which are a running maximum and a running minimum.
void findPeaks(const float* __restrict power, int* __restrict below, int* __restrict above, int count) {
    for (int bin = 0; bin < count; ++bin) {
        below[bin] = power[bin] > power[bin - 1] ? bin : 0;
        above[bin] = power[bin] >= power[bin + 1] ? bin : count - 1;
    }
    for (int up = 0, down = count - 1, highest = 0, lowest = down; up < count; ++up, --down) {
        below[up] = highest = below[up] > highest ? below[up] : highest;
        above[down] = lowest = above[down] < lowest ? above[down] : lowest;
    }
    for (int bin = 0; bin < count; ++bin) {
        const float rival = power[bin - 1] > power[bin] ? power[bin - 1] : power[bin];
        const int climbingUp = -static_cast<int>(power[bin + 1] > rival);
        below[bin] ^= (below[bin] ^ above[bin]) & climbingUp;
    }
}

void lookUp(const float* __restrict table, const int* __restrict indices, float* __restrict values,
            int count) {
    for (int n = 0; n < count; ++n)
        values[n] = table[indices[n]];
}

constexpr BinKernels binKernels{
    addPowerAndCross, smoothPower,   smoothCross, measureCoherence, sumBands,      followLeaders,
    measureDetuning,  advanceAngles, poolAngles,  makeRotors,       rotate,        squareRoots,
    sumSlopes,        squareChanges, sumSpans,    spreadSpans,      multiplyBins,  scaleBins,
    mixBins,          squareCosines, addProducts, divide,           divideByBlend, scaleBlend,
    slideAndAdd,      findPeaks,     lookUp};

} // namespace
} // namespace lapse::vocoder

template <>
const lapse::vocoder::BinKernels&
lapse::transform::compiledKernels<lapse::vocoder::BinKernels, lapse::transform::thisInstructionSet>() {
    return vocoder::binKernels;
}
