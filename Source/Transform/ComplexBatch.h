#pragma once

// For vector sources only, like Batch.h.

#include "Transform/Shuffles.h"
#include "Transform/TransformKernels.h"

namespace lapse::transform {
namespace {

struct ComplexBatch {
    Batch real, imag;
};

inline ComplexBatch loadPacked(const float* packed) {
    const Batch low = load(packed), high = load(packed + lanes);
    return {pick<strided<0, 2>>(low, high), pick<strided<1, 2>>(low, high)};
}

inline ComplexBatch loadPackedBackward(const float* packed) {
    const Batch low = load(packed), high = load(packed + lanes);
    return {pick<strided<2 * lanes - 2, -2>>(low, high), pick<strided<2 * lanes - 1, -2>>(low, high)};
}

inline void storePacked(ComplexBatch values, float* packed) {
    pick<zipped<0, 1, lanes, 1>>(values.real, values.imag).store_unaligned(packed);
    pick<zipped<lanes / 2, 1, lanes + lanes / 2, 1>>(values.real, values.imag)
        .store_unaligned(packed + lanes);
}

inline ComplexBatch backward(ComplexBatch values) {
    return {reversed(values.real), reversed(values.imag)};
}

inline ComplexBatch turned(ComplexBatch values, Twiddles twiddles, int first) {
    const Batch cosine = load(twiddles.cosines + first), sine = load(twiddles.sines + first);
    return {xsimd::fms(values.real, cosine, values.imag * sine),
            xsimd::fma(values.real, sine, values.imag * cosine)};
}

} // namespace
} // namespace lapse::transform
