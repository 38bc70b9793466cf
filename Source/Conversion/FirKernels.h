#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::conversion {

/// One step of a filter weighs the sum and the difference of two coefficients. Even and odd bins have
/// weights of their own, which is how a filter gets its sign (-1)^k.
struct FirStep {
    float sumWeights[2];
    float differenceWeights[2];
};

/// How the filters are applied. FirDesign.cpp gives the weights of each form.
enum class FirForm : std::uint8_t {
    offGrid,  ///< four filters on frames t-1 .. t+2, a step for each tap
    onGrid,   ///< three on X(t+1) + X(t-1), X(t) and X(t+1) - X(t-1), a step for each tap
    symmetric ///< the same three where (26) holds, a step for every two taps
};

struct FirFilters {
    FirForm form = FirForm::offGrid;
    int reachBins = 0;   ///< a multiple of 16 that no step reads beyond, on either side of its bin
    int eighthTurns = 0; ///< the job's phase factor must include exp(j pi eighthTurns / 4)
    const FirStep* steps[4]{};
    int stepCounts[4]{};
};

struct FirJob {
    const FirFilters& filters;
    const float* frames[4]; ///< t-1 .. t+2
    int frameSize, firstBin, endBin;
    const float *cosines, *sines; ///< the phase factor, from bin 0; see `eighthTurns`
    float *real, *imag;           ///< from bin 0; written in whole vectors
    float* scratch;               ///< aligned, with room for 4 (firChunkBins + 2 reachBins)
};

/// The bins whose coefficients are gathered at a time, so that they stay in the first-level cache.
inline constexpr int firChunkBins = 576;

struct FirKernels {
    void (*convert)(const FirJob& job);
};

} // namespace lapse::conversion
