#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::engine {

inline constexpr int shortSincTaps = 64, longSincTaps = 128;
inline constexpr int sincPhases = 192;

struct ResamplerKernel {
    /// outputs[c][n] is the dot product of the `taps` samples from inputs[c][floor(positions[n])]
    /// with the table, whose `sincPhases` + 1 aligned rows are interpolated. No position is negative.
    void (*interpolate)(const float* table, int taps, const double* positions, int count,
                        const float* const* inputs, float* const* outputs, int channels);
};

} // namespace lapse::engine
