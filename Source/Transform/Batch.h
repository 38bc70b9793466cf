#pragma once

// For vector sources only. They are compiled once for each instruction set, so they must not call
// inline functions that other files also use: the linker might keep the copy with wide instructions.

#include "Transform/InstructionSet.h"

#include <xsimd/xsimd.hpp>

#ifdef _MSC_VER
#define LAPSE_INLINE __forceinline
#else
#define LAPSE_INLINE [[gnu::always_inline]] inline
#endif

namespace lapse::transform {
namespace {

constexpr InstructionSet thisInstructionSet = InstructionSet::LAPSE_INSTRUCTION_SET;

using Batch = xsimd::batch<float>;
constexpr int lanes = Batch::size;

/// 0, 1, 2 ...
inline Batch laneNumbers() {
    alignas(64) static constexpr float numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return Batch::load_aligned(numbers);
}

} // namespace
} // namespace lapse::transform
