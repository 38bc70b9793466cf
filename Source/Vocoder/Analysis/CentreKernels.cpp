#include "Vocoder/Analysis/CentreKernels.h"

#include "Transform/Batch.h"

namespace lapse::vocoder {
namespace {

using transform::Batch;
using transform::lanes;

constexpr float leastCentreSum = 1e-30F, leastSideShare = 1e-7F;

Batch limitLean(const Batch& lean) {
    return xsimd::clip(lean, Batch(-1.0F), Batch(1.0F));
}

Batch oddsFor(const Batch& ratio, MiddleOdds odds) {
    return odds.perRatio * xsimd::max(ratio - odds.chanceRatio, Batch(0.0F));
}

/// The powers of L, R and L - R, as shares that cannot overflow.
struct StereoShares {
    StereoShares(StereoPowers powers, int first)
        : left(Batch::load_aligned(powers.left + first)), right(Batch::load_aligned(powers.right + first)) {
        const Batch scale = 1.0F / (left + right + leastCentreSum);
        left *= scale;
        right *= scale;
        side = xsimd::max(left + right - 2.0F * scale * Batch::load_aligned(powers.common + first),
                          Batch(leastSideShare));
    }

    /// A strong middle can put it far beyond -1 and 1.
    [[nodiscard]] Batch lean() const { return (left - right) / side; }

    /// Of C to what the best mean still holds of A and B, if L - R has this lean.
    [[nodiscard]] Batch middleRatio(const Batch& lean) const {
        const Batch ofLeft = 0.5F * xsimd::max(1.0F + lean, Batch(leastSideShare));
        const Batch ofRight = 0.5F * xsimd::max(1.0F - lean, Batch(leastSideShare));
        return xsimd::select(lean > Batch(0.0F), right - ofRight * side, left - ofLeft * side) /
               (ofLeft * ofRight * side);
    }

    Batch left, right, side;
};

void voteOnLean(StereoPowers powers, float* votes, float* weights, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const StereoShares shares(powers, bin);
        const Batch scale = 1.0F / (shares.side + 2.0F * xsimd::min(shares.left, shares.right));
        (scale * (shares.left - shares.right)).store_aligned(votes + bin);
        (scale * shares.side).store_aligned(weights + bin);
    }
}

void sumAround(const float* values, int reach, float* sums, int count) {
    for (int first = 0; first < count; first += lanes) {
        Batch sum(0.0F);
        for (int step = -reach; step <= reach; ++step)
            sum += static_cast<float>(reach + 1 - (step < 0 ? -step : step)) *
                   Batch::load_unaligned(values + first + step);
        sum.store_aligned(sums + first);
    }
}

void weighRegions(StereoPowers powers, const float* votes, const float* weights, Regions regions, int count) {
    for (int cell = 0; cell < count; cell += lanes) {
        const StereoShares shares(powers, cell);
        limitLean(Batch::load_aligned(votes + cell) / (Batch::load_aligned(weights + cell) + leastCentreSum))
            .store_aligned(regions.leans + cell);
        oddsFor(shares.middleRatio(limitLean(shares.lean())), possibleRegionOdds)
            .store_aligned(regions.odds + cell);
    }
}

void weighBins(StereoPowers powers, Regions regions, CentreShares result, int count) {
    for (int bin = 0; bin < count; bin += lanes) {
        const StereoShares shares(powers, bin);
        // The bin's lean and its region's each count by the doubt about the other. The bin's doubt is the
        // weaker channel over L - R.
        const Batch regionLean = Batch::load_aligned(regions.leans + bin),
                    spread = 1.0F - regionLean * regionLean;
        const Batch regionDoubt = leastRegionDoubt + spread * spread,
                    weaker = xsimd::min(shares.left, shares.right);
        const Batch lean = limitLean((regionDoubt * (shares.left - shares.right) + weaker * regionLean) /
                                     (regionDoubt * shares.side + weaker));

        // Shares as the squares of the powers of A and B give a bin more wholly to one, which keeps their
        // level.
        (0.5F + lean / (1.0F + lean * lean)).store_aligned(result.right + bin);
        const Batch ratio = shares.middleRatio(lean), sure = oddsFor(ratio, sureOdds);
        const Batch possible = oddsFor(ratio, possibleOdds) + Batch::load_aligned(regions.odds + bin);
        (sure / (1.0F + sure)).store_aligned(result.sure + bin);
        (possible / (1.0F + possible)).store_aligned(result.possible + bin);
    }
}

constexpr CentreKernels centreKernels{voteOnLean, sumAround, weighRegions, weighBins};

} // namespace
} // namespace lapse::vocoder

template <>
const lapse::vocoder::CentreKernels&
lapse::transform::compiledKernels<lapse::vocoder::CentreKernels, lapse::transform::thisInstructionSet>() {
    return vocoder::centreKernels;
}
