#pragma once

// For vector sources only, like Batch.h. xsimd 8 has no quick shuffles of two vectors.

#include "Transform/Batch.h"

#include <utility>

namespace lapse::transform {
namespace {

template <int (*LaneFor)(int), int... Lane>
inline Batch pickLanes(Batch low, Batch high, std::integer_sequence<int, Lane...> /*lanes*/) {
#if defined(__clang__) || __GNUC__ >= 12
    return __builtin_shufflevector(low.data, high.data, LaneFor(Lane)...);
#else
    alignas(64) float both[2 * lanes];
    low.store_aligned(both);
    high.store_aligned(both + lanes);
    return Batch(both[LaneFor(Lane)]...);
#endif
}

/// Lane n is lane LaneFor(n) of `low` followed by `high`.
template <int (*LaneFor)(int)>
inline Batch pick(Batch low, Batch high) {
    return pickLanes<LaneFor>(low, high, std::make_integer_sequence<int, lanes>());
}

/// first, first + step, first + 2 step ...
template <int First, int Step>
constexpr int strided(int lane) {
    return First + Step * lane;
}

/// Takes from two strided runs in turn.
template <int First, int FirstStep, int Second, int SecondStep>
constexpr int zipped(int lane) {
    return lane % 2 == 0 ? First + FirstStep * (lane / 2) : Second + SecondStep * (lane / 2);
}

/// The vector that starts `Lanes` into `low` and goes on in `high`.
template <int Lanes>
inline Batch slid(Batch low, Batch high) {
#ifdef __AVX512F__
    // GCC would use a general shuffle, which takes a register for its pattern and overwrites an input.
    return _mm512_castsi512_ps(
        _mm512_alignr_epi32(_mm512_castps_si512(high), _mm512_castps_si512(low), Lanes));
#elif defined(__AVX2__)
    // GCC would use vperm2f128, which is microcoded on the first Zen cores.
    const __m256 both = _mm256_blend_ps(low, high, (1 << Lanes) - 1);
    if constexpr (Lanes == 2)
        return _mm256_castpd_ps(_mm256_permute4x64_pd(_mm256_castps_pd(both), 0b00'11'10'01));
    else
        return _mm256_permutevar8x32_ps(both, _mm256_setr_epi32(Lanes, Lanes + 1, Lanes + 2, Lanes + 3,
                                                                Lanes + 4, Lanes + 5, Lanes + 6, Lanes + 7));
#else
    return pick<strided<Lanes, 1>>(low, high);
#endif
}

inline Batch reversed(Batch values) {
    return pick<strided<lanes - 1, -1>>(values, values);
}

inline Batch load(const float* values) {
    return Batch::load_unaligned(values);
}

} // namespace
} // namespace lapse::transform
