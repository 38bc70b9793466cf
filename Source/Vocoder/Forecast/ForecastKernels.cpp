#include "Vocoder/Forecast/ForecastKernels.h"

#include "Transform/ComplexBatch.h"

namespace lapse::vocoder {
namespace {

using transform::Batch;
using transform::ComplexBatch;
using transform::lanes;

// Of the first stage's energy, added to every stage's: the fit ignores what lies 60 dB down.
constexpr float noiseFloor = 1e-6F;
constexpr float leastEnergy = 1e-30F;

// Beating partials may peak a little higher than they have so far. A swell would run away.
constexpr float mostGrowth = 1.5F;

LAPSE_INLINE ComplexBatch rowAt(const float* values, SignalRows shape, int row) {
    const float* real = values + 2 * row * shape.stride;
    return {Batch::load_aligned(real), Batch::load_aligned(real + shape.stride)};
}

LAPSE_INLINE void storeRow(const ComplexBatch& value, float* values, SignalRows shape, int row) {
    float* real = values + 2 * row * shape.stride;
    value.real.store_aligned(real);
    value.imag.store_aligned(real + shape.stride);
}

/// sum + a b
LAPSE_INLINE ComplexBatch plusProduct(const ComplexBatch& sum, const ComplexBatch& a, const ComplexBatch& b) {
    return {xsimd::fnma(a.imag, b.imag, xsimd::fma(a.real, b.real, sum.real)),
            xsimd::fma(a.imag, b.real, xsimd::fma(a.real, b.imag, sum.imag))};
}

/// sum + a conj(b)
LAPSE_INLINE ComplexBatch plusCross(const ComplexBatch& sum, const ComplexBatch& a, const ComplexBatch& b) {
    return {xsimd::fma(a.imag, b.imag, xsimd::fma(a.real, b.real, sum.real)),
            xsimd::fnma(a.real, b.imag, xsimd::fma(a.imag, b.real, sum.imag))};
}

LAPSE_INLINE Batch powerOf(const ComplexBatch& value) {
    return xsimd::fma(value.real, value.real, value.imag * value.imag);
}

/// The weighted sums of f conj(b) and of |f|^2 + |b|^2, over a stage's forward and backward errors.
struct StageSums {
    ComplexBatch cross{Batch(0.0F), Batch(0.0F)};
    Batch energy = Batch(0.0F);

    LAPSE_INLINE void add(const ComplexBatch& forward, const ComplexBatch& backward, float weight) {
        cross = plusCross(cross, forward, {backward.real * weight, backward.imag * weight});
        energy = xsimd::fma(powerOf(forward) + powerOf(backward), Batch(weight), energy);
    }
};

void fitPredictors(SignalRows shape, const float* history, int rows, const float* weights, int order,
                   float* taps) {
    for (int lane = 0; lane < shape.count; lane += lanes) {
        // As floats, since GCC copies arrays of vectors through its integer registers.
        constexpr SignalRows packed{lanes, lanes};
        alignas(64) float forward[2 * lanes * mostFittedRows], backward[2 * lanes * mostFittedRows];
        alignas(64) float filter[2 * lanes * mostPredictorOrder];
        StageSums sums;
        for (int row = 0; row < rows; ++row) {
            const ComplexBatch value = rowAt(history + lane, shape, row);
            storeRow(value, forward, packed, row);
            storeRow(value, backward, packed, row);
            if (row > 0)
                sums.add(value, rowAt(backward, packed, row - 1), weights[row - 1]);
        }
        const Batch floor = sums.energy * noiseFloor + leastEnergy;

        for (int stage = 1;; ++stage) {
            const Batch scale = Batch(-2.0F) / (sums.energy + floor);
            const ComplexBatch reflection{sums.cross.real * scale, sums.cross.imag * scale};
            for (int low = 0, high = stage - 2; low <= high; ++low, --high) {
                const ComplexBatch first = rowAt(filter, packed, low), last = rowAt(filter, packed, high);
                storeRow(plusCross(first, reflection, last), filter, packed, low);
                storeRow(plusCross(last, reflection, first), filter, packed, high);
            }
            storeRow(reflection, filter, packed, stage - 1);
            if (stage == order)
                break;

            // One pass updates the errors and sums them for the next stage.
            const float* nextWeights = weights + stage * rows;
            sums = {};
            storeRow(plusCross(rowAt(backward, packed, 0), rowAt(forward, packed, stage), reflection),
                     backward, packed, 0);
            for (int row = 1; row < rows - stage; ++row) {
                const ComplexBatch ahead = rowAt(forward, packed, row + stage),
                                   behind = rowAt(backward, packed, row);
                const ComplexBatch error = plusProduct(ahead, reflection, behind);
                sums.add(error, rowAt(backward, packed, row - 1), nextWeights[row - 1]);
                storeRow(error, forward, packed, row + stage);
                storeRow(plusCross(behind, ahead, reflection), backward, packed, row);
            }
        }
        for (int tap = 0; tap < order; ++tap) {
            const ComplexBatch value = rowAt(filter, packed, tap);
            storeRow({-value.real, -value.imag}, taps + lane, shape, tap);
        }
    }
}

void runPredictors(SignalRows shape, const float* history, int rows, const float* taps, int order, int steps,
                   float* future) {
    const ComplexBatch zero{Batch(0.0F), Batch(0.0F)};
    for (int lane = 0; lane < shape.count; lane += lanes) {
        Batch mostPower(leastEnergy);
        for (int row = 0; row < rows; ++row)
            mostPower = xsimd::max(mostPower, powerOf(rowAt(history + lane, shape, row)));
        mostPower *= mostGrowth * mostGrowth;

        for (int step = 0; step < steps; ++step) {
            // Two sums, so that neither waits for the other's additions.
            ComplexBatch predicted = zero, known = zero;
            for (int tap = step; tap < order; ++tap)
                known = plusProduct(known, rowAt(taps + lane, shape, tap),
                                    rowAt(history + lane, shape, rows + step - 1 - tap));
            for (int tap = (step < order ? step : order) - 1; tap >= 0; --tap)
                predicted = plusProduct(predicted, rowAt(taps + lane, shape, tap),
                                        rowAt(future + lane, shape, step - 1 - tap));
            storeRow({predicted.real + known.real, predicted.imag + known.imag}, future + lane, shape, step);
        }
        for (int step = 0; step < steps; ++step) {
            const ComplexBatch value = rowAt(future + lane, shape, step);
            const Batch power = powerOf(value);
            const Batch gain = xsimd::sqrt(mostPower / xsimd::max(power, mostPower));
            // Not finite only if rounding has made the filter unstable.
            const auto finite = power < Batch(3e38F);
            storeRow({xsimd::select(finite, value.real * gain, zero.real),
                      xsimd::select(finite, value.imag * gain, zero.imag)},
                     future + lane, shape, step);
        }
    }
}

void sumBasis(const float* real, const float* imag, int bins, const float* basis, int size, float* samples) {
    for (int n = 0; n < size; n += lanes) {
        Batch evenCosines(0.0F), evenSines(0.0F), oddCosines(0.0F), oddSines(0.0F);
        for (int bin = 0; bin < bins; bin += 2) {
            const float* row = basis + 2 * bin * size + n;
            evenCosines = xsimd::fma(Batch::load_aligned(row), Batch(real[bin]), evenCosines);
            evenSines = xsimd::fma(Batch::load_aligned(row + size), Batch(imag[bin]), evenSines);
            oddCosines = xsimd::fma(Batch::load_aligned(row + 2 * size), Batch(real[bin + 1]), oddCosines);
            oddSines = xsimd::fma(Batch::load_aligned(row + 3 * size), Batch(imag[bin + 1]), oddSines);
        }
        const Batch even = evenCosines + evenSines, odd = oddCosines + oddSines;
        (even + odd).store_aligned(samples + n);
        (even - odd).store_aligned(samples + size + n);
    }
}

constexpr ForecastKernels forecastKernels{fitPredictors, runPredictors, sumBasis};

} // namespace
} // namespace lapse::vocoder

template <>
const lapse::vocoder::ForecastKernels&
lapse::transform::compiledKernels<lapse::vocoder::ForecastKernels, lapse::transform::thisInstructionSet>() {
    return vocoder::forecastKernels;
}
