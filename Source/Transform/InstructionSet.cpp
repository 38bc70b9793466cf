#include "Transform/InstructionSet.h"

namespace lapse::transform {

InstructionSet bestInstructionSet() {
#ifdef LAPSE_X86_KERNELS
    // Unlike xsimd's own detection, these also ask whether the system saves the wide registers.
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return InstructionSet::baseline;
    const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
    return wide ? InstructionSet::avx512 : InstructionSet::avx2;
#else
    return InstructionSet::baseline;
#endif
}

} // namespace lapse::transform
