#include "Transform/TransformKernels.h"

#include "Transform/ComplexBatch.h"

// Most passes work inward from both ends. Where the ends meet within a vector, they write some
// values twice.

namespace lapse::transform {
namespace {

void fold(const float* block, const float* slope, float* closing, float* opening, int size) {
    const int half = size / 2;
    for (int next = 0; next < half; next += lanes) {
        const int n = next + lanes <= half ? next : half - lanes, mirror = size - lanes - n;
        const Batch early = load(block + n), late = reversed(load(block + mirror));
        const Batch low = load(slope + n), high = reversed(load(slope + mirror));
        xsimd::fms(low, early, high * late).store_unaligned(opening + n);
        reversed(xsimd::fnms(high, early, low * late)).store_unaligned(closing + mirror - half);
    }
}

void unfold(const float* closing, const float* opening, const float* slope, float* block, int size) {
    const int half = size / 2;
    for (int next = 0; next < half; next += lanes) {
        const int n = next + lanes <= half ? next : half - lanes, mirror = size - lanes - n;
        const Batch opens = load(opening + n), closes = reversed(load(closing + mirror - half));
        const Batch low = load(slope + n), high = reversed(load(slope + mirror));
        xsimd::fms(low, opens, high * closes).store_unaligned(block + n);
        reversed(xsimd::fnms(high, opens, low * closes)).store_unaligned(block + mirror);
    }
}

void packForDct(const float* values, Twiddles twiddles, float* packed, int size) {
    for (int n = 0; 4 * n < size; n += lanes) {
        const int mirror = size / 2 - lanes - n;
        const Batch early[] = {load(values + 2 * n), load(values + 2 * n + lanes)};
        const Batch late[] = {load(values + 2 * mirror), load(values + 2 * mirror + lanes)};
        const auto pair = [](const Batch(&forEven)[2], const Batch(&forOdd)[2]) {
            return ComplexBatch{pick<strided<0, 2>>(forEven[0], forEven[1]),
                                pick<strided<2 * lanes - 1, -2>>(forOdd[0], forOdd[1])};
        };
        storePacked(turned(pair(early, late), twiddles, n), packed + 2 * n);
        storePacked(turned(pair(late, early), twiddles, mirror), packed + 2 * mirror);
    }
}

void unpackFromDct(const float* packed, Twiddles twiddles, float* values, int size) {
    const auto store = [](Batch even, Batch oddBackward, float* to) {
        pick<zipped<0, 1, 2 * lanes - 1, -1>>(even, oddBackward).store_unaligned(to);
        pick<zipped<lanes / 2, 1, lanes + lanes / 2 - 1, -1>>(even, oddBackward).store_unaligned(to + lanes);
    };
    for (int k = 0; 4 * k < size; k += lanes) {
        const int mirror = size / 2 - lanes - k;
        const ComplexBatch low = turned(loadPacked(packed + 2 * k), twiddles, k);
        const ComplexBatch high = turned(loadPacked(packed + 2 * mirror), twiddles, mirror);
        store(low.real, -high.imag, values + 2 * k);
        store(high.real, -low.imag, values + 2 * mirror);
    }
}

// With E and O the DFTs of the even and the odd samples, X(k) = E + w O and X(M - k) = conj(E - w O).
void untangle(const float* packed, Twiddles twiddles, float* real, float* imag, int size) {
    const Batch half(0.5F);
    for (int k = 1; 2 * k <= size; k += lanes) {
        const int mirror = size + 1 - lanes - k;
        const ComplexBatch low = loadPacked(packed + 2 * k), high = loadPackedBackward(packed + 2 * mirror);
        const ComplexBatch even{half * (low.real + high.real), half * (low.imag - high.imag)};
        const ComplexBatch twiceOdd = turned({low.imag + high.imag, high.real - low.real}, twiddles, k - 1);
        xsimd::fma(half, twiceOdd.real, even.real).store_unaligned(real + k);
        xsimd::fma(half, twiceOdd.imag, even.imag).store_unaligned(imag + k);
        reversed(xsimd::fnma(half, twiceOdd.real, even.real)).store_unaligned(real + mirror);
        reversed(xsimd::fms(half, twiceOdd.imag, even.imag)).store_unaligned(imag + mirror);
    }
    real[0] = packed[0] + packed[1];
    real[size] = packed[0] - packed[1];
    imag[0] = imag[size] = 0;
}

// The inverse FFT would take E + j O at k. A forward one takes it at M - k, and conj(E) + j conj(O) at k.
void tangle(const float* real, const float* imag, float gain, Twiddles twiddles, float* packed, int size) {
    const Batch gains(gain);
    for (int k = 1; 2 * k <= size; k += lanes) {
        const int mirror = size + 1 - lanes - k;
        const ComplexBatch low{gains * load(real + k), gains * load(imag + k)};
        const ComplexBatch high = backward({gains * load(real + mirror), gains * load(imag + mirror)});
        const ComplexBatch even{low.real + high.real, low.imag - high.imag};
        const ComplexBatch conjugateOdd =
            turned({low.real - high.real, -(low.imag + high.imag)}, twiddles, k - 1);
        storePacked({even.real - conjugateOdd.imag, conjugateOdd.real - even.imag}, packed + 2 * k);
        storePacked(backward({even.real + conjugateOdd.imag, conjugateOdd.real + even.imag}),
                    packed + 2 * mirror);
    }
    packed[0] = gain * (real[0] + real[size]);
    packed[1] = gain * (real[0] - real[size]);
}

void multiply(const float* first, const float* second, float* products, int count) {
    int n = 0;
    for (; n + lanes <= count; n += lanes)
        (load(first + n) * load(second + n)).store_unaligned(products + n);
    for (; n < count; ++n)
        products[n] = first[n] * second[n];
}

constexpr TransformKernels transformKernels{fold,     unfold, packForDct, unpackFromDct,
                                            untangle, tangle, multiply};

} // namespace

template <>
const TransformKernels& compiledKernels<TransformKernels, thisInstructionSet>() {
    return transformKernels;
}

} // namespace lapse::transform
