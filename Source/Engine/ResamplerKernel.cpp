#include "Engine/ResamplerKernel.h"

#include "Transform/Batch.h"

namespace lapse::engine {
namespace {

using transform::Batch;
using transform::lanes;

template <int Taps>
void interpolateWith(const float* table, const double* positions, int count, const float* const* inputs,
                     float* const* outputs, int channels) {
    constexpr int vectors = Taps / lanes;
    for (int n = 0; n < count; ++n) {
        const double inPhases = positions[n] * sincPhases;
        const auto whole = static_cast<unsigned>(inPhases);
        const Batch fraction(static_cast<float>(inPhases - whole));
        const float* row = table + whole % sincPhases * Taps;

        Batch taps[vectors];
        for (int v = 0; v < vectors; ++v) {
            const Batch before = Batch::load_aligned(row + v * lanes);
            taps[v] = xsimd::fma(Batch::load_aligned(row + Taps + v * lanes) - before, fraction, before);
        }
        for (int channel = 0; channel < channels; ++channel) {
            const float* samples = inputs[channel] + whole / sincPhases;
            Batch sum = taps[0] * Batch::load_unaligned(samples);
            for (int v = 1; v < vectors; ++v)
                sum = xsimd::fma(taps[v], Batch::load_unaligned(samples + v * lanes), sum);
            outputs[channel][n] = xsimd::hadd(sum);
        }
    }
}

void interpolate(const float* table, int taps, const double* positions, int count, const float* const* inputs,
                 float* const* outputs, int channels) {
    (taps == longSincTaps
         ? interpolateWith<longSincTaps>
         : interpolateWith<shortSincTaps>)(table, positions, count, inputs, outputs, channels);
}

constexpr ResamplerKernel resamplerKernel{interpolate};

} // namespace
} // namespace lapse::engine

template <>
const lapse::engine::ResamplerKernel&
lapse::transform::compiledKernels<lapse::engine::ResamplerKernel, lapse::transform::thisInstructionSet>() {
    return engine::resamplerKernel;
}
