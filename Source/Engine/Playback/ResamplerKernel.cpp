#include "Engine/Playback/ResamplerKernel.h"

#include "Transform/Shuffles.h"

#include <cstring>

namespace lapse::engine {
namespace {

using transform::Batch;
using transform::lanes;
using transform::pick;

constexpr int tapVectors = sincTaps / lanes;

/// The first vector's lane, or where `Bit` is set the second's; `Flip` takes its partner instead.
template <int Bit, int Flip>
constexpr int eitherLane(int lane) {
    return ((lane & Bit) != 0 ? lanes : 0) + (lane ^ Flip);
}

/// Lane n is the sum over the lanes of `vectorAt(n)`. Every lane adds in the same order, so a sample does
/// not depend on where in a block it falls.
template <int Count, typename VectorAt>
LAPSE_INLINE Batch sumsOf(const VectorAt& vectorAt, int first = 0) {
    if constexpr (Count == 1) {
        return vectorAt(first);
    } else {
        constexpr int bit = Count / 2;
        const Batch low = sumsOf<bit>(vectorAt, first), high = sumsOf<bit>(vectorAt, first + bit);
        return pick<eitherLane<bit, 0>>(low, high) + pick<eitherLane<bit, bit>>(low, high);
    }
}

void interpolate(const float* table, const double* positions, int count, const float* const* inputs,
                 float* const* outputs, int channels) {
    for (int first = 0; first < count; first += lanes) {
        const int wanted = count - first < lanes ? count - first : lanes;
        Batch taps[lanes][tapVectors];
        unsigned starts[lanes];
        for (int n = 0; n < lanes; ++n) {
            const double inPhases = positions[first + (n < wanted ? n : 0)] * sincPhases;
            const auto whole = static_cast<unsigned>(inPhases);
            const Batch fraction(static_cast<float>(inPhases - whole));
            const float* row = table + whole % sincPhases * sincTaps;
            starts[n] = whole / sincPhases;
            for (int v = 0; v < tapVectors; ++v) {
                const Batch before = Batch::load_aligned(row + v * lanes);
                taps[n][v] =
                    xsimd::fma(Batch::load_aligned(row + sincTaps + v * lanes) - before, fraction, before);
            }
        }
        for (int channel = 0; channel < channels; ++channel) {
            const float* const input = inputs[channel];
            const Batch samples = sumsOf<lanes>([&](int n) {
                Batch sum = taps[n][0] * transform::load(input + starts[n]);
                for (int v = 1; v < tapVectors; ++v)
                    sum = xsimd::fma(taps[n][v], transform::load(input + starts[n] + v * lanes), sum);
                return sum;
            });
            if (wanted == lanes)
                samples.store_unaligned(outputs[channel] + first);
            else
                std::memcpy(outputs[channel] + first, &samples, wanted * sizeof(float));
        }
    }
}

constexpr ResamplerKernel resamplerKernel{interpolate};

} // namespace
} // namespace lapse::engine

template <>
const lapse::engine::ResamplerKernel&
lapse::transform::compiledKernels<lapse::engine::ResamplerKernel, lapse::transform::thisInstructionSet>() {
    return engine::resamplerKernel;
}
