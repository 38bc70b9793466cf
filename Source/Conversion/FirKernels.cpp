#include "Conversion/FirKernels.h"

#include "Transform/Batch.h"

namespace lapse::conversion {
namespace {

using transform::Batch;
using transform::lanes;

template <int Vectors>
struct Sums {
    Batch real[Vectors], imag[Vectors];

    // h a + conj(h) b = Re h (a + b) + j Im h (a - b)
    void add(const FirInput& input, int bin) {
        const float* centre = input.coefficients + bin;
        for (int l = 0; l < input.taps; ++l) {
            const Batch tapReal(input.tapParts[2 * l]), tapImag(input.tapParts[2 * l + 1]);
            for (int v = 0; v < Vectors; ++v) {
                const Batch below = Batch::load_unaligned(centre + v * lanes - l - 1);
                const Batch above = Batch::load_unaligned(centre + v * lanes + l);
                real[v] = xsimd::fma(tapReal, below + above, real[v]);
                imag[v] = xsimd::fma(tapImag, below - above, imag[v]);
            }
        }
    }
};

template <int Vectors>
void filterVectors(const FirJob& job, int bin) {
    alignas(64) static constexpr float signs[] = {1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1};
    Sums<Vectors> sums;
    for (int v = 0; v < Vectors; ++v)
        sums.real[v] = sums.imag[v] = Batch(0.0F);
    sums.add(job.inputs[0], bin);
    sums.add(job.inputs[2], bin);
    for (int v = 0; v < Vectors; ++v) {
        sums.real[v] *= Batch::load_aligned(signs);
        sums.imag[v] *= Batch::load_aligned(signs);
    }
    sums.add(job.inputs[1], bin);
    sums.add(job.inputs[3], bin);
    for (int v = 0; v < Vectors; ++v) {
        const int at = bin + v * lanes;
        const Batch cosine = Batch::load_aligned(job.cosines + at),
                    sine = Batch::load_aligned(job.sines + at);
        (sums.real[v] * cosine - sums.imag[v] * sine).store_aligned(job.real + at);
        (sums.real[v] * sine + sums.imag[v] * cosine).store_aligned(job.imag + at);
    }
}

void filter(const FirJob& job) {
    int bin = 0;
    for (; bin + 4 * lanes <= job.bins; bin += 4 * lanes)
        filterVectors<4>(job, bin);
    for (; bin < job.bins; bin += lanes)
        filterVectors<1>(job, bin);
}

void halfSumAndDifference(const float* __restrict next, const float* __restrict previous,
                          float* __restrict sums, float* __restrict differences, int count) {
    for (int k = 0; k < count; ++k) {
        sums[k] = (next[k] + previous[k]) / 2;
        differences[k] = (next[k] - previous[k]) / 2;
    }
}

constexpr FirKernels firKernels{filter, halfSumAndDifference};

} // namespace
} // namespace lapse::conversion

template <>
const lapse::conversion::FirKernels&
lapse::transform::compiledKernels<lapse::conversion::FirKernels, lapse::transform::thisInstructionSet>() {
    return conversion::firKernels;
}
