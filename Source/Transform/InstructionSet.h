#pragma once

#include <cstdint>

namespace lapse::transform {

/// What the vector kernels are compiled for. `baseline` is SSE2 or NEON; each later one needs the
/// earlier ones.
enum class InstructionSet : std::uint8_t { baseline, avx2, avx512 };

/// The widest set that this processor runs.
[[nodiscard]] InstructionSet bestInstructionSet();

/// Defined for each table of kernels by its vector source, which is compiled once for each set.
template <typename Kernels, InstructionSet>
const Kernels& compiledKernels();

template <typename Kernels>
const Kernels& kernelsFor([[maybe_unused]] InstructionSet set = bestInstructionSet()) {
#ifdef LAPSE_X86_KERNELS
    if (set == InstructionSet::avx512)
        return compiledKernels<Kernels, InstructionSet::avx512>();
    if (set == InstructionSet::avx2)
        return compiledKernels<Kernels, InstructionSet::avx2>();
#endif
    return compiledKernels<Kernels, InstructionSet::baseline>();
}

} // namespace lapse::transform
