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
static_assert(transform::widestLanes % binsPerCentreCell == 0 && leanReachCells <= transform::widestLanes);

float memoryOver(double seconds, double memorySeconds) {
    return static_cast<float>(std::exp(-seconds / memorySeconds));
}

void addToCells(const Floats& bins, float memory, MarginedFloats& cells) {
    float* cell = cells.data();
    for (auto first = bins.begin(); first != bins.end(); first += binsPerCentreCell, ++cell)
        *cell = std::reduce(first, first + binsPerCentreCell, memory * *cell);
}

} // namespace

CentreFinder::Sums::Sums(int paddedBins)
    : ofBins(paddedBins), ofRegions(transform::roundUpToLanes(paddedBins / binsPerCentreCell)),
      ofCells(static_cast<int>(ofRegions.size())) {}

CentreFinder::CentreFinder(int paddedBins)
    : left_(paddedBins), right_(paddedBins), common_(paddedBins), leanVotes_(paddedBins),
      voteWeights_(paddedBins), products_(paddedBins), regionLeans_(paddedBins), regionOdds_(paddedBins),
      rightShares_(paddedBins), sureShares_(paddedBins), possibleShares_(paddedBins) {}

void CentreFinder::reset() {
    for (Sums* sums : {&left_, &right_, &common_, &leanVotes_, &voteWeights_}) {
        std::ranges::fill(sums->ofBins, 0.0F);
        sums->ofCells.clear();
    }
}

void CentreFinder::update(const Spectra& stereo, double seconds) {
    const auto bins = static_cast<int>(products_.size());
    addPowers(stereo, seconds);
    kernels_->voteOnLean(powers(&Sums::ofBins), leanVotes_.ofBins.data(), voteWeights_.ofBins.data(), bins);
    for (Sums* sums : {&leanVotes_, &voteWeights_})
        addToCells(sums->ofBins, memoryOver(seconds, leanMemorySeconds), sums->ofCells);
    weighRegions();
    kernels_->weighBins(powers(&Sums::ofBins), {regionLeans_.data(), regionOdds_.data()},
                        {rightShares_.data(), sureShares_.data(), possibleShares_.data()}, bins);
}

void CentreFinder::addPowers(const Spectra& stereo, double seconds) {
    const float memory = memoryOver(seconds, binMemorySeconds);
    const auto add = [&](int first, int second, Sums& sums) {
        binKernels_->multiplyBins(binsOf(stereo[first]), binsOf(stereo[second]), products_.data(),
                                  static_cast<int>(products_.size()));
        std::ranges::transform(sums.ofBins, products_, sums.ofBins.begin(),
                               [memory](float sum, float product) { return memory * sum + product; });
        addToCells(products_, memoryOver(seconds, commonMemorySeconds), sums.ofCells);
    };
    add(0, 0, left_);
    add(1, 1, right_);
    add(0, 1, common_);
}

void CentreFinder::weighRegions() {
    const auto paddedCells = static_cast<int>(left_.ofRegions.size());
    for (Sums* sums : {&left_, &right_, &common_})
        kernels_->sumAround(sums->ofCells.data(), commonReachCells, sums->ofRegions.data(), paddedCells);
    for (Sums* sums : {&leanVotes_, &voteWeights_})
        kernels_->sumAround(sums->ofCells.data(), leanReachCells, sums->ofRegions.data(), paddedCells);
    kernels_->weighRegions(powers(&Sums::ofRegions), leanVotes_.ofRegions.data(),
                           voteWeights_.ofRegions.data(), {regionLeans_.data(), regionOdds_.data()},
                           paddedCells);

    // From cells to bins, backward so that none is overwritten before it is read.
    for (Floats* values : {&regionLeans_, &regionOdds_})
        for (auto cell = std::ssize(*values) / binsPerCentreCell; cell-- > 0;)
            std::fill_n(values->begin() + cell * binsPerCentreCell, binsPerCentreCell,
                        float{(*values)[cell]});
}

StereoPowers CentreFinder::powers(Floats Sums::*values) const {
    return {(left_.*values).data(), (right_.*values).data(), (common_.*values).data()};
}

} // namespace lapse::vocoder
