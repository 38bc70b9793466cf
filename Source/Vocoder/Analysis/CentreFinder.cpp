#include "Vocoder/Analysis/CentreFinder.h"

#include <cmath>
#include <numeric>

namespace lapse::vocoder {
namespace {

// A bin's own powers follow the notes. They are too few to tell a weak middle from chance, or on which side a
// sound lies under a strong one, so the cells of bins around it are asked too, with a longer memory.
constexpr int binsPerCentreCell = 8;
constexpr double binMemorySeconds = 0.03, commonMemorySeconds = 0.2, leanMemorySeconds = 0.5;
constexpr int commonReachCells = 2, leanReachCells = 6;

// Even a region that has all been on one side yields to a bin that is plainly on the other.
constexpr float leastRegionDoubt = 0.003F;

constexpr float leastCentrePower = 1e-30F, leastSideShare = 1e-7F;

/// Turns a ratio of the middle to the sides into odds: none up to what chance gives, and then in proportion.
struct Odds {
    float chanceRatio, perRatio;

    [[nodiscard]] float of(float ratio) const { return perRatio * std::max(ratio - chanceRatio, 0.0F); }
};
constexpr Odds sureOdds{1, 0.5F}, possibleOdds{0.5F, 0.7F}, possibleRegionOdds{0.1F, 30};

/// The powers of L, R and L - R, as shares that cannot overflow.
struct StereoShares {
    StereoShares(float leftPower, float rightPower, float commonPower) {
        const float scale = 1 / (leftPower + rightPower + leastCentrePower);
        left = scale * leftPower;
        right = scale * rightPower;
        side = std::max(left + right - 2 * scale * commonPower, leastSideShare);
    }

    /// Where L - R comes from: 1 if it is all A, and -1 if all B. A strong C can put it far beyond those.
    [[nodiscard]] float lean() const { return (left - right) / side; }

    /// Of C to what the best mean still holds of A and B, if L - R has this lean.
    [[nodiscard]] float middleRatio(float lean) const {
        const float ofLeft = std::max(1 + lean, leastSideShare) / 2,
                    ofRight = std::max(1 - lean, leastSideShare) / 2;
        const float middle = lean > 0 ? right - ofRight * side : left - ofLeft * side;
        return middle / (ofLeft * ofRight * side);
    }

    float left, right, side;
};

float memoryOver(double seconds, double memorySeconds) {
    return static_cast<float>(std::exp(-seconds / memorySeconds));
}

void addToCells(const Floats& bins, float memory, Floats& cells) {
    const float* first = bins.data();
    for (float& cell : cells) {
        cell = std::reduce(first, first + binsPerCentreCell, memory * cell);
        first += binsPerCentreCell;
    }
}

/// Under a triangle.
float sumAround(const Floats& cells, int cell, int reach) {
    float sum = 0;
    for (int other = std::max(0, cell - reach); other <= cell + reach && other < std::ssize(cells); ++other)
        sum += static_cast<float>(reach + 1 - std::abs(other - cell)) * cells[other];
    return sum;
}

} // namespace

CentreFinder::Sums::Sums(int paddedBins) : ofBins(paddedBins), ofCells(paddedBins / binsPerCentreCell) {
    static_assert(transform::widestLanes % binsPerCentreCell == 0);
}

CentreFinder::CentreFinder(int paddedBins)
    : left_(paddedBins), right_(paddedBins), common_(paddedBins), leanVotes_(paddedBins),
      voteWeights_(paddedBins), products_(paddedBins), regionLeans_(paddedBins), regionOdds_(paddedBins),
      rightShares_(paddedBins), sureShares_(paddedBins), possibleShares_(paddedBins) {}

void CentreFinder::reset() {
    for (Sums* sums : {&left_, &right_, &common_, &leanVotes_, &voteWeights_}) {
        std::ranges::fill(sums->ofBins, 0.0F);
        std::ranges::fill(sums->ofCells, 0.0F);
    }
}

void CentreFinder::update(const Spectra& stereo, double seconds) {
    addPowers(stereo, seconds);
    addVotes(seconds);
    weighRegions();
    weighBins();
}

void CentreFinder::addPowers(const Spectra& stereo, double seconds) {
    const float memory = memoryOver(seconds, binMemorySeconds);
    const auto add = [&](int first, int second, Sums& sums) {
        kernels_->multiplyBins(binsOf(stereo[first]), binsOf(stereo[second]), products_.data(),
                               static_cast<int>(products_.size()));
        std::ranges::transform(sums.ofBins, products_, sums.ofBins.begin(),
                               [memory](float sum, float product) { return memory * sum + product; });
        addToCells(products_, memoryOver(seconds, commonMemorySeconds), sums.ofCells);
    };
    add(0, 0, left_);
    add(1, 1, right_);
    add(0, 1, common_);
}

// A bin's vote counts as far as the bin is free of the middle, however loud it is.
void CentreFinder::addVotes(double seconds) {
    const float* __restrict left = left_.ofBins.data();
    const float* __restrict right = right_.ofBins.data();
    const float* __restrict common = common_.ofBins.data();
    float* __restrict votes = leanVotes_.ofBins.data();
    float* __restrict weights = voteWeights_.ofBins.data();
    for (std::size_t bin = 0, bins = products_.size(); bin < bins; ++bin) {
        const StereoShares shares(left[bin], right[bin], common[bin]);
        weights[bin] = shares.side / (shares.side + 2 * std::min(shares.left, shares.right));
        votes[bin] = weights[bin] * shares.lean();
    }
    for (Sums* sums : {&leanVotes_, &voteWeights_})
        addToCells(sums->ofBins, memoryOver(seconds, leanMemorySeconds), sums->ofCells);
}

void CentreFinder::weighRegions() {
    for (int cell = 0; cell < std::ssize(left_.ofCells); ++cell) {
        const auto around = [cell](const Sums& sums, int reach) {
            return sumAround(sums.ofCells, cell, reach);
        };
        const StereoShares shares(around(left_, commonReachCells), around(right_, commonReachCells),
                                  around(common_, commonReachCells));
        const float lean = around(leanVotes_, leanReachCells) / around(voteWeights_, leanReachCells);
        std::fill_n(&regionLeans_[cell * binsPerCentreCell], binsPerCentreCell,
                    std::clamp(lean, -1.0F, 1.0F));
        std::fill_n(&regionOdds_[cell * binsPerCentreCell], binsPerCentreCell,
                    possibleRegionOdds.of(shares.middleRatio(std::clamp(shares.lean(), -1.0F, 1.0F))));
    }
}

void CentreFinder::weighBins() {
    const float* __restrict left = left_.ofBins.data();
    const float* __restrict right = right_.ofBins.data();
    const float* __restrict common = common_.ofBins.data();
    const float* __restrict regionLeans = regionLeans_.data();
    const float* __restrict regionOdds = regionOdds_.data();
    float* __restrict rightShares = rightShares_.data();
    float* __restrict sure = sureShares_.data();
    float* __restrict possible = possibleShares_.data();
    for (std::size_t bin = 0, bins = products_.size(); bin < bins; ++bin) {
        const StereoShares shares(left[bin], right[bin], common[bin]);
        // Each of the two leans counts by the doubt about the other.
        const float spread = 1 - regionLeans[bin] * regionLeans[bin];
        const float regionDoubt = leastRegionDoubt + spread * spread;
        const float binDoubt = std::min(shares.left, shares.right) / shares.side;
        const float blend =
            (regionDoubt * shares.lean() + binDoubt * regionLeans[bin]) / (regionDoubt + binDoubt);
        const float lean = std::min(std::max(blend, -1.0F), 1.0F);

        // Shares as the squares of the powers of A and B give a bin more wholly to one, which keeps their
        // level.
        rightShares[bin] = 0.5F + lean / (1 + lean * lean);
        const float ratio = shares.middleRatio(lean);
        sure[bin] = 1 - 1 / (1 + sureOdds.of(ratio));
        possible[bin] = 1 - 1 / (1 + possibleOdds.of(ratio) + regionOdds[bin]);
    }
}

} // namespace lapse::vocoder
