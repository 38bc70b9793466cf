#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::engine {

inline constexpr int sincTaps = 16, sincPhases = 128;

struct ResamplerKernel {
    /// outputs[c][n] is the dot product of the `sincTaps` samples from inputs[c][floor(positions[n])]
    /// with the table, whose `sincPhases` + 1 aligned rows are interpolated. No position is negative.
    void (*interpolate)(const float* table, const double* positions, int count, const float* const* inputs,
                        float* const* outputs, int channels);
};

} // namespace lapse::engine
