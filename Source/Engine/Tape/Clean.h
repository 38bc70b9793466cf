#pragma once

#include <cmath>

namespace lapse::engine {

/// Copies the values whose powers neither underflow nor overflow, and gives zero for the rest and NaN.
inline void clean(const float* __restrict input, float* __restrict output, int count) {
    constexpr float quietest = 1e-15F, loudest = 1e9F;
    for (int n = 0; n < count; ++n) {
        const float size = std::abs(input[n]);
        const float audible = size >= quietest ? input[n] : 0;
        output[n] = size <= loudest ? audible : 0;
    }
}

} // namespace lapse::engine
