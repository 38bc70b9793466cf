#include "BenchmarkKernels.h"

#include "Transform/ComplexBatch.h"

namespace lapse::benchmarks {
namespace {

using namespace transform;

// `closes` holds the DCT's values M/2 - 1 - n downward, and `opens` its values M/2 + n upward.
inline void unfoldAndWindow(const SynthesisJob& job, int n, Batch closes, Batch opens) {
    const int mirror = job.size - lanes - n;
    const Batch closed = load(job.closing + n);
    closes.store_unaligned(job.closing + n);
    const Batch low = load(job.slope + n), high = reversed(load(job.slope + mirror));
    const auto put = [&job](int at, Batch samples) {
        (load(job.block + at) * load(job.dftWindow + at)).store_unaligned(job.windowed + at);
        (samples * load(job.dftWindow + job.size + at)).store_unaligned(job.windowed + job.size + at);
        samples.store_unaligned(job.block + at);
    };
    put(n, xsimd::fms(low, opens, high * closed));
    put(mirror, reversed(xsimd::fnms(high, opens, low * closed)));
}

void synthesise(const SynthesisJob& sharedJob) {
    const SynthesisJob job = sharedJob; // a copy, which the stores cannot alias
    for (int n = 0; n < job.size / 2; n += 2 * lanes) {
        const int above = job.size / 4 + n / 2, below = job.size / 4 - lanes - n / 2;
        const ComplexBatch low = turned(loadPacked(job.packed + 2 * below), job.twiddles, below);
        const ComplexBatch high = turned(loadPacked(job.packed + 2 * above), job.twiddles, above);
        constexpr auto firstHalf = zipped<0, 1, 2 * lanes - 1, -1>;
        constexpr auto secondHalf = zipped<lanes / 2, 1, lanes + lanes / 2 - 1, -1>;
        unfoldAndWindow(job, n, pick<firstHalf>(-high.imag, low.real), pick<firstHalf>(high.real, -low.imag));
        unfoldAndWindow(job, n + lanes, pick<secondHalf>(-high.imag, low.real),
                        pick<secondHalf>(high.real, -low.imag));
    }
}

double multiplyAdd(int rounds, float* result) {
    constexpr int chains = 12; // more than the latency times the number of units
    const Batch factor(*result), term = laneNumbers();
    Batch values[chains];
    for (int chain = 0; chain < chains; ++chain)
        values[chain] = Batch(static_cast<float>(chain));
    for (int round = 0; round < rounds; ++round)
        for (Batch& value : values)
            value = xsimd::fma(value, factor, term);
    Batch sum(0.0F);
    for (const Batch& value : values)
        sum += value;
    *result = xsimd::hadd(sum);
    return static_cast<double>(rounds) * lanes * chains;
}

constexpr BenchmarkKernels benchmarkKernels{synthesise, multiplyAdd};

} // namespace
} // namespace lapse::benchmarks

template <>
const lapse::benchmarks::BenchmarkKernels&
lapse::transform::compiledKernels<lapse::benchmarks::BenchmarkKernels,
                                  lapse::transform::thisInstructionSet>() {
    return benchmarks::benchmarkKernels;
}
