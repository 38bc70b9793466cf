#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::vocoder {

/// |L|^2, |R|^2 and Re(L R*).
struct StereoPowers {
    const float *left, *right, *common;
};

/// What is known of each bin from the bins around it.
struct Regions {
    float* leans; ///< where L - R comes from: 1 if it is all A, and -1 if all B
    float* odds;  ///< that there is a middle
};

/// As CentreFinder's.
struct CentreShares {
    float *right, *sure, *possible;
};

/// Turns a ratio of the middle to the sides into odds: none up to what chance gives, and then in proportion.
struct MiddleOdds {
    float chanceRatio, perRatio;
};
inline constexpr MiddleOdds sureOdds{1, 0.5F}, possibleOdds{0.5F, 0.7F}, possibleRegionOdds{0.1F, 30};

/// Even a region that has all been on one side yields to a bin that is plainly on the other.
inline constexpr float leastRegionDoubt = 0.003F;

/// CentreFinder's loops, once for each instruction set. Arrays are aligned, and `count` is a whole number of
/// vectors.
struct CentreKernels {
    /// Each bin's lean times its weight, and that weight: how far the bin is free of the middle.
    void (*voteOnLean)(StereoPowers powers, float* votes, float* weights, int count);

    /// Sums each value and its neighbours under a triangle. Reads `reach` values beyond each end.
    void (*sumAround)(const float* values, int reach, float* sums, int count);

    void (*weighRegions)(StereoPowers powers, const float* votes, const float* weights, Regions regions,
                         int count);
    void (*weighBins)(StereoPowers powers, Regions regions, CentreShares shares, int count);
};

} // namespace lapse::vocoder
