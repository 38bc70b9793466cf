#include "Conversion/FirKernels.h"

#include "Transform/Shuffles.h"

#include <cstring>

// A plain FIR loop waits for its unaligned loads, two for each step. Here the steps are staggered: even
// ones work on a lane's own bin and odd ones on a bin just below it, so each shares one coefficient with
// the step before and loads only the other. The odd steps' sums are moved into place once, at the end,
// with lanes from the vector above. That is why the bins are visited from the top down.

namespace lapse::conversion {
namespace {

using transform::Batch;
using transform::lanes;
using transform::load;
using transform::reversed;
using transform::slid;

// Each vector of bins takes six registers. AVX-512 and NEON have 32 of them, the others 16.
constexpr int vectorsAtOnce = lanes == 16 || XSIMD_WITH_NEON64 ? 4 : 2;
constexpr int groupBins = vectorsAtOnce * lanes;

LAPSE_INLINE Batch alternating(const float (&evenAndOdd)[2]) {
    double both = 0;
    std::memcpy(&both, evenAndOdd, sizeof both);
    return xsimd::bitwise_cast<Batch>(xsimd::batch<double>(both));
}

/// GCC would otherwise load the coefficients once for their sum and again for their difference.
LAPSE_INLINE Batch loadOnce(const float* coefficients) {
    Batch values = load(coefficients);
#if defined(__GNUC__) && defined(__SSE2__)
    asm volatile("" : "+v"(values.data));
#endif
    return values;
}

/// One vector of bins on its way through the filters. Index 0 is for even steps, 1 for odd ones.
struct Lane {
    Batch first[2], second[2];
    Batch below, above;
};

/// What a vector needs from the one above it.
struct Carry {
    Batch first, second, lower;
};

/// Coefficients as they lie in memory.
struct Loaded {
    const float* first;
    LAPSE_INLINE Batch operator[](int vector) const { return loadOnce(first + vector * lanes); }
};

/// The coefficients that start `Lanes` into some that are already in registers.
template <int Lanes>
struct Slid {
    const Batch* held;
    LAPSE_INLINE Batch operator[](int vector) const { return slid<Lanes>(held[vector], held[vector + 1]); }
};

template <int Parity, bool Crossed, int Vectors, typename Coefficients>
LAPSE_INLINE void takeStep(Lane (&bins)[Vectors], const FirStep& step, Coefficients fresh) {
    const Batch sumWeight = alternating(step.sumWeights);
    const Batch differenceWeight = alternating(step.differenceWeights);
#pragma GCC unroll 8
    for (int v = 0; v < Vectors; ++v) {
        Lane& bin = bins[v];
        (Parity == 0 ? bin.above : bin.below) = fresh[v];
        Batch& sums = (Crossed ? bin.second : bin.first)[Parity];
        Batch& differences = (Crossed ? bin.first : bin.second)[Parity];
        sums = xsimd::fma(sumWeight, bin.below + bin.above, sums);
        differences = xsimd::fma(differenceWeight, bin.below - bin.above, differences);
    }
}

/// Takes the steps after `step`, which is even and paired `below` with `above`, up to `last`.
template <int Stride, bool Crossed, int Vectors>
LAPSE_INLINE void takeLoadedSteps(Lane (&bins)[Vectors], const FirStep* step, const FirStep* last,
                                  const float* below, const float* above) {
    for (; step != last; step += 2) {
        below -= 2 * Stride;
        above += 2 * Stride;
        takeStep<1, Crossed>(bins, step[1], Loaded{below});
        if (step + 1 == last)
            return;
        takeStep<0, Crossed>(bins, step[2], Loaded{above});
    }
}

/// The same, where `above` lies `Lanes` into `held`, from which the even steps shift their coefficients.
template <int Lanes, int Stride, bool Crossed, int Vectors>
LAPSE_INLINE void takeSlidSteps(Lane (&bins)[Vectors], const FirStep* step, const FirStep* last,
                                const float* below, const float* above, const Batch* held) {
    if constexpr (constexpr int next = Lanes + 2 * Stride; next < lanes) {
        if (step == last)
            return;
        takeStep<1, Crossed>(bins, step[1], Loaded{below - 2 * Stride});
        if (step + 1 == last)
            return;
        takeStep<0, Crossed>(bins, step[2], Slid<next>{held});
        takeSlidSteps<next, Stride, Crossed>(bins, step + 2, last, below - 2 * Stride, above + 2 * Stride,
                                             held);
    } else {
        takeLoadedSteps<Stride, Crossed>(bins, step, last, below, above);
    }
}

/// Step i pairs x(Below - Stride i) with x(Above + Stride i), or for odd i the two that lie Stride lower.
template <int Below, int Above, int Stride, bool Crossed, int Vectors>
LAPSE_INLINE void addFilter(Lane (&bins)[Vectors], const FirStep* steps, int count, const float* x) {
    if (count == 0)
        return;
    const FirStep* const last = steps + count - 1;
#pragma GCC unroll 8
    for (int v = 0; v < Vectors; ++v)
        bins[v].below = loadOnce(x + Below + v * lanes);
    if constexpr (Below == Above) {
        const Batch weight = alternating(steps[0].sumWeights);
#pragma GCC unroll 8
        for (Lane& bin : bins) {
            bin.above = bin.below;
            Batch& sums = (Crossed ? bin.second : bin.first)[0];
            sums = xsimd::fma(weight, bin.below, sums);
        }
        takeLoadedSteps<Stride, Crossed>(bins, steps, last, x + Below, x + Above);
    } else if constexpr (lanes == 16 && Vectors <= vectorsAtOnce) {
        // With AVX-512 every unaligned load spans two cache lines, and costs more than a shift.
        // A group with a fifth vector has no registers to spare for this.
        Batch held[Vectors + 1];
#pragma GCC unroll 8
        for (int v = 0; v <= Vectors; ++v)
            held[v] = loadOnce(x + Above + v * lanes);
        takeStep<0, Crossed>(bins, steps[0], held);
        takeSlidSteps<0, Stride, Crossed>(bins, steps, last, x + Below, x + Above, held);
    } else {
        takeStep<0, Crossed>(bins, steps[0], Loaded{x + Above});
        takeLoadedSteps<Stride, Crossed>(bins, steps, last, x + Below, x + Above);
    }
}

template <bool Symmetric>
LAPSE_INLINE void finish(const Lane& bin, Carry& carry, Batch& real, Batch& imag) {
    constexpr int stagger = Symmetric ? 2 : 1;
    real = bin.first[0] + slid<stagger>(bin.first[1], carry.first);
    imag = bin.second[0] + slid<stagger>(bin.second[1], carry.second);
    carry.first = bin.first[1];
    carry.second = bin.second[1];
    if constexpr (Symmetric) {
        // A lane holds the multiple of 1 + j for its own bin, and that of 1 - j for the bin below.
        // The factor 1 - j that they have in common is left to the weights and the phase factor.
        const Batch lower = real - imag;
        imag = real + imag;
        real = slid<1>(lower, carry.lower);
        carry.lower = lower;
    }
}

/// `inputs` point at the coefficients of bin `at - offset`.
template <bool Symmetric, int Vectors>
LAPSE_INLINE void filterVectors(const FirJob& job, const float* const (&inputs)[4], int offset, int at,
                                Carry& carry) {
    Lane bins[Vectors];
#pragma GCC unroll 8
    for (Lane& bin : bins)
        bin.first[0] = bin.first[1] = bin.second[0] = bin.second[1] = Batch(0.0F);
    if constexpr (Symmetric) {
        addFilter<-1, -1, 2, true>(bins, job.filters.steps[0], job.filters.stepCounts[0], inputs[0] + offset);
        addFilter<-1, -1, 2, false>(bins, job.filters.steps[1], job.filters.stepCounts[1],
                                    inputs[1] + offset);
        addFilter<-2, 0, 2, true>(bins, job.filters.steps[2], job.filters.stepCounts[2], inputs[2] + offset);
    } else {
#pragma GCC unroll 4
        for (int filter = 0; filter < 4; ++filter)
            addFilter<-1, 0, 1, false>(bins, job.filters.steps[filter], job.filters.stepCounts[filter],
                                       inputs[filter] + offset);
    }
    const float *const cosines = job.cosines + at, *const sines = job.sines + at;
    float *const reals = job.real + at, *const imags = job.imag + at;
#pragma GCC unroll 8
    for (int v = Vectors - 1; v >= 0; --v) {
        Batch real, imag;
        finish<Symmetric>(bins[v], carry, real, imag);
        const int bin = v * lanes;
        if (v == Vectors - 1 && at + bin >= job.endBin)
            continue; // it was only needed for its carry
        const Batch cosine = load(cosines + bin), sine = load(sines + bin);
        xsimd::fms(real, cosine, imag * sine).store_unaligned(reals + bin);
        xsimd::fma(real, sine, imag * cosine).store_unaligned(imags + bin);
    }
}

template <bool Symmetric>
LAPSE_INLINE void filterChunk(const FirJob& job, const float* const (&inputs)[4], int first, int end,
                              Carry& carry) {
    int at = end;
    // Most bands are whole groups and one vector for the carry, which then shares a group's weights.
    if (vectorsAtOnce == 4 && (at - first) % groupBins == lanes && at - first > groupBins) {
        at -= groupBins + lanes;
        filterVectors<Symmetric, vectorsAtOnce + 1>(job, inputs, at - first, at, carry);
    }
    while ((at - first) % groupBins != 0) {
        at -= lanes;
        filterVectors<Symmetric, 1>(job, inputs, at - first, at, carry);
    }
    while (at > first) {
        at -= groupBins;
        filterVectors<Symmetric, vectorsAtOnce>(job, inputs, at - first, at, carry);
    }
}

/// Visits coefficients `first` to `end` of the extension (18), in which mu = -1 since M is even.
/// `visit` gets the index, and a function that fetches those coefficients of any frame.
template <typename Visit>
LAPSE_INLINE void extend(int size, int first, int end, Visit visit) {
    // Only lanes that are thrown away, or have no weight, lie beyond -M .. 2M.
    const auto silence = [](const float* /*frame*/) { return Batch(0.0F); };
    int k = end - lanes;
    for (; k >= 2 * size; k -= lanes)
        visit(k, silence);
    for (; k >= size; k -= lanes)
        visit(k, [&](const float* frame) { return -reversed(load(frame + (2 * size - lanes - k))); });
    for (const int least = first < 0 ? 0 : first; k >= least; k -= lanes)
        visit(k, [&](const float* frame) { return load(frame + k); });
    for (; k >= first && k >= -size; k -= lanes)
        visit(k, [&](const float* frame) { return reversed(load(frame + (-lanes - k))); });
    for (; k >= first; k -= lanes)
        visit(k, silence);
}

/// Points `inputs` at each filter's coefficient `first`. They are read in place where they can be.
template <FirForm Form>
LAPSE_INLINE void gather(const FirJob& job, int first, int end, const float* (&inputs)[4]) {
    const int size = job.frameSize, reach = job.filters.reachBins, from = first - reach, to = end + reach;
    const auto copyOf = [&](int filter) { return job.scratch + filter * (firChunkBins + 2 * reach); };
    const auto plainly = [&](int filter) -> const float* {
        const float* const frame = job.frames[filter];
        if (from >= 0 && to <= size)
            return frame + first;
        float* const copy = copyOf(filter);
        if (job.filters.stepCounts[filter] > 0)
            extend(size, from, to, [=](int k, auto fetch) { fetch(frame).store_aligned(copy + (k - from)); });
        return copy + reach;
    };
    if constexpr (Form == FirForm::offGrid) {
        for (int filter = 0; filter < 4; ++filter)
            inputs[filter] = plainly(filter);
    } else {
        float *const sums = copyOf(0), *const differences = copyOf(2);
        const float *const previous = job.frames[0], *const next = job.frames[2];
        extend(size, from, to, [=](int k, auto fetch) {
            const Batch earlier = fetch(previous), later = fetch(next);
            (later + earlier).store_aligned(sums + (k - from));
            (later - earlier).store_aligned(differences + (k - from));
        });
        inputs[0] = sums + reach;
        inputs[1] = inputs[3] = plainly(1); // filter 3 has no steps
        inputs[2] = differences + reach;
    }
}

/// Where the chunk that ends at `end` begins. Only a chunk that reaches past an end of the frame needs
/// every input copied, so the chunks there are kept short.
LAPSE_INLINE int chunkStart(const FirJob& job, int bottom, int end) {
    const auto groupAt = [bottom](int bin) {
        return bin <= bottom ? bottom : bin - (bin - bottom) % groupBins;
    };
    const int longest = groupAt(end - firChunkBins + groupBins - 1), reach = job.filters.reachBins;
    const int edge = groupAt(end + reach > job.frameSize ? job.frameSize - reach : reach + groupBins - 1);
    return longest < edge && edge < end ? edge : longest;
}

template <FirForm Form>
void convertAs(const FirJob& job) {
    constexpr bool symmetric = Form == FirForm::symmetric;
    constexpr int carriedLanes = symmetric ? 3 : 1;
    const int bottom = job.firstBin / lanes * lanes;
    Carry carry{Batch(0.0F), Batch(0.0F), Batch(0.0F)};
    for (int end = (job.endBin + carriedLanes + lanes - 1) / lanes * lanes; end > bottom;) {
        const int first = chunkStart(job, bottom, end);
        const float* inputs[4]{};
        gather<Form>(job, first, end, inputs);
        filterChunk<symmetric>(job, inputs, first, end, carry);
        end = first;
    }
}

void convert(const FirJob& job) {
    if (job.filters.form == FirForm::symmetric)
        convertAs<FirForm::symmetric>(job);
    else if (job.filters.form == FirForm::onGrid)
        convertAs<FirForm::onGrid>(job);
    else
        convertAs<FirForm::offGrid>(job);
}

constexpr FirKernels firKernels{convert};

} // namespace
} // namespace lapse::conversion

template <>
const lapse::conversion::FirKernels&
lapse::transform::compiledKernels<lapse::conversion::FirKernels, lapse::transform::thisInstructionSet>() {
    return conversion::firKernels;
}
