// Each kernel against the sources that its powers were made from, for every instruction set that runs here.

#include "Transform/InstructionSets.h"
#include "Vocoder/Analysis/CentreKernels.h"
#include "Vocoder/Arrays.h"

#include <catch2/catch.hpp>

#include <cmath>
#include <random>

namespace lapse::vocoder {
namespace {

constexpr int sourceCount = 64;

/// The powers of unrelated sounds on the left, on the right and in the middle.
struct ThreeSources {
    ThreeSources() {
        std::mt19937 random(1);
        for (int bin = 0; bin < sourceCount; ++bin) {
            const double scale = std::pow(10.0, bin % 9 * 4 - 16);
            for (auto* powers : {&a, &b, &c})
                powers->push_back(scale * static_cast<double>(1 + random() % 30));
            left.push_back(static_cast<float>(a[bin] + c[bin]));
            right.push_back(static_cast<float>(b[bin] + c[bin]));
            common.push_back(static_cast<float>(c[bin]));
        }
    }

    [[nodiscard]] double lean(int bin) const { return (a[bin] - b[bin]) / (a[bin] + b[bin]); }
    [[nodiscard]] double odds(int bin, MiddleOdds rule) const {
        return rule.perRatio * std::max(0.0, c[bin] / a[bin] + c[bin] / b[bin] - rule.chanceRatio);
    }

    std::vector<double> a, b, c;
    Floats left, right, common;
};

TEST_CASE("The centre kernels find the three sources again from their exact powers") {
    const auto& kernels =
        transform::kernelsFor<CentreKernels>(GENERATE(from_range(transform::runnableInstructionSets())));
    const ThreeSources sources;
    const StereoPowers powers{sources.left.data(), sources.right.data(), sources.common.data()};
    Floats votes(sourceCount), weights = votes, leans = votes, odds = votes, right = votes, sure = votes,
                               possible = votes;
    kernels.voteOnLean(powers, votes.data(), weights.data(), sourceCount);
    kernels.weighRegions(powers, votes.data(), weights.data(), {leans.data(), odds.data()}, sourceCount);
    kernels.weighBins(powers, {leans.data(), odds.data()}, {right.data(), sure.data(), possible.data()},
                      sourceCount);
    const auto closeTo = [](double value) { return Approx(value).epsilon(1e-4).margin(1e-4); };
    for (int bin = 0; bin < sourceCount; ++bin) {
        const double a = sources.a[bin], b = sources.b[bin], c = sources.c[bin];
        CHECK(weights[bin] == closeTo((a + b) / (a + b + 2 * (std::min(a, b) + c))));
        CHECK(leans[bin] == closeTo(sources.lean(bin)));
        CHECK(odds[bin] == closeTo(sources.odds(bin, possibleRegionOdds)));
        CHECK(right[bin] == closeTo(a * a / (a * a + b * b)));
        CHECK(sure[bin] == closeTo(1 - 1 / (1 + sources.odds(bin, sureOdds))));
        CHECK(possible[bin] == closeTo(1 - 1 / (1 + sources.odds(bin, possibleOdds) + odds[bin])));
    }
}

TEST_CASE("The sum around a cell spreads one value into a triangle") {
    const auto& kernels =
        transform::kernelsFor<CentreKernels>(GENERATE(from_range(transform::runnableInstructionSets())));
    const int place = GENERATE(0, 15, sourceCount - 1);
    MarginedFloats values(sourceCount);
    values.data()[place] = 2;
    Floats sums(sourceCount);
    kernels.sumAround(values.data(), 6, sums.data(), sourceCount);
    for (int cell = 0; cell < sourceCount; ++cell)
        CHECK(sums[cell] == static_cast<float>(2 * std::max(0, 7 - std::abs(cell - place))));
}

} // namespace
} // namespace lapse::vocoder
