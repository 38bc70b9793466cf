#include "Vocoder/VocalTract.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

// The fit covers up to the second frequency, or as far toward the third as it takes to find `amplePoints`.
constexpr float lowestFittedHz = 70, highestFittedHz = 3200, highestSparseHz = 3700;

// More points than the most are not the harmonics of a voice.
constexpr std::ptrdiff_t fewestPoints = 4, amplePoints = 10, mostPoints = 48;

// The few harmonics of a high voice cannot settle the unknowns, so it is held toward an average woman's
// tract: loosely for the second formant, which varies most, and firmly for the source's slope. Its resonances
// are kept wide.
constexpr std::array<float, 4> tubeCentresHz{500, 1500, 2500, 4000},
    highVoiceCentresHz{600, 1600, 2700, 3800};
constexpr std::array<double, 4> centreHolds{0.015, 0.0015, 0.008, 0.008};
constexpr double usualSlope = -0.8, slopeHold = 0.6;
constexpr float leastSparseHalfWidthHz = 80;

constexpr int steps = 12;
constexpr float trustedErrorNepers = 2.5F * nepersPerDecibel, worthlessErrorNepers = 5 * nepersPerDecibel;

// The formants' centres in hundreds of Hz, then their widening, the level and the slope.
constexpr int unknowns = 7;
constexpr float centreUnitHz = 100, largestCentreStep = 2.5F;
constexpr std::array<double, unknowns> damping{0.02, 0.02, 0.02, 0.02, 0.3, 1e-6, 1e-6};

/// A positive definite system, each row followed by its right-hand side.
using Equations = std::array<std::array<double, unknowns + 1>, unknowns>;

std::array<float, unknowns> solve(Equations& rows) {
    for (int pivot = 0; pivot < unknowns; ++pivot) {
        for (int row = 0; row < unknowns; ++row) {
            const double share = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
            for (int column = pivot; column <= unknowns; ++column)
                rows[row][column] -= share * rows[pivot][column];
        }
    }
    std::array<float, unknowns> solution{};
    for (int row = 0; row < unknowns; ++row)
        solution[row] = static_cast<float>(rows[row][unknowns] / rows[row][row]);
    return solution;
}

} // namespace

// Gauss-Newton from a uniform tube. The resonances start wide, so that they find their way from afar.
void VocalTract::fit(std::span<const LevelPoint> harmonics) {
    const auto firstFrom = [harmonics](float hz) {
        return std::ranges::lower_bound(harmonics, hz, {}, &LevelPoint::hz);
    };
    const auto first = firstFrom(lowestFittedHz);
    const std::span fitted(first, std::clamp(amplePoints, firstFrom(highestFittedHz) - first,
                                             firstFrom(highestSparseHz) - first));
    trust_ = 0;
    if (std::ssize(fitted) < fewestPoints || std::ssize(fitted) > mostPoints)
        return;

    topHz_ = std::max(highestFittedHz, fitted.back().hz);
    sparseness_ = std::clamp(static_cast<float>(amplePoints + 2 - std::ssize(fitted)) / 4, 0.0F, 1.0F);
    centresHz_ = sparseness_ > 0 ? highVoiceCentresHz : tubeCentresHz;
    wideningNepers_ = levelNepers_ = slope_ = 0;
    float meanSquareError = 0, leastHalfWidthHz = 300;
    for (int step = 0; step < steps; ++step, leastHalfWidthHz *= 0.55F)
        meanSquareError = improve(fitted, leastHalfWidthHz);
    setWidths(std::ssize(fitted) < amplePoints ? leastSparseHalfWidthHz : 0);
    const float trust =
        (worthlessErrorNepers - std::sqrt(meanSquareError)) / (worthlessErrorNepers - trustedErrorNepers);
    trust_ = trust > 0 ? std::min(trust, 1.0F) : 0;
}

float VocalTract::improve(std::span<const LevelPoint> harmonics, float leastHalfWidthHz) {
    setWidths(leastHalfWidthHz);
    Equations rows{};
    float squareErrors = 0;
    for (const auto [hz, levelNepers] : harmonics) {
        const float logKilohertz = std::log(hz / 1000);
        const float error = levelNepers - levelNepers_ - slope_ * logKilohertz - resonancesAt(hz);
        std::array<double, unknowns + 1> gradient{0, 0, 0, 0, 0, 1, logKilohertz, error};
        for (int formant = 0; formant < formants; ++formant) {
            const float offset = hz - centresHz_[formant], width = halfWidthsHz_[formant];
            const float nearness = 1 / (offset * offset + width * width);
            gradient[formant] = centreUnitHz * (offset * nearness - 1 / (hz + centresHz_[formant]));
            gradient[formants] -= width * width * nearness;
        }
        for (int row = 0; row < unknowns; ++row)
            for (int column = 0; column <= unknowns; ++column)
                rows[row][column] += gradient[row] * gradient[column];
        squareErrors += error * error;
    }
    for (int row = 0; row < unknowns; ++row)
        rows[row][row] += damping[row];
    rows[formants][unknowns] -= damping[formants] * wideningNepers_;
    const auto hold = [&](int unknown, double weight, double excess) {
        rows[unknown][unknown] += sparseness_ * weight;
        rows[unknown][unknowns] -= sparseness_ * weight * excess;
    };
    for (int formant = 0; formant < formants; ++formant)
        hold(formant, centreHolds[formant],
             (centresHz_[formant] - highVoiceCentresHz[formant]) / centreUnitHz);
    hold(formants + 2, slopeHold, slope_ - usualSlope);

    const std::array<float, unknowns> step = solve(rows);
    for (int formant = 0; formant < formants; ++formant) {
        const float moveHz = centreUnitHz * std::clamp(step[formant], -largestCentreStep, largestCentreStep);
        centresHz_[formant] = std::clamp(centresHz_[formant] + moveHz, 200.0F, 9000.0F);
    }
    wideningNepers_ = std::clamp(wideningNepers_ + step[formants], -0.5F, 0.7F);
    levelNepers_ += step[formants + 1];
    slope_ += step[formants + 2];
    return squareErrors / static_cast<float>(harmonics.size());
}

void VocalTract::setWidths(float leastHalfWidthHz) {
    constexpr std::array<float, formants> typicalHz{45, 55, 70, 100};
    const float widening = std::exp(wideningNepers_);
    for (int formant = 0; formant < formants; ++formant)
        halfWidthsHz_[formant] = std::max(leastHalfWidthHz, widening * typicalHz[formant]);
}

// Each is a pair of poles. In kHz, the product stays within a float's range.
float VocalTract::resonancesAt(float hz) const {
    float product = 1;
    for (int formant = 0; formant < formants; ++formant) {
        const float below = (hz - centresHz_[formant]) / 1000, above = (hz + centresHz_[formant]) / 1000;
        const float width = halfWidthsHz_[formant] / 1000;
        product *= (below * below + width * width) * (above * above + width * width);
    }
    return -std::log(product) / 2;
}

float VocalTract::levelAt(float hz) const {
    if (trust_ == 0)
        return 0;
    const float within = std::clamp(hz, lowestFittedHz, topHz_);
    return trust_ * (resonancesAt(within) + slope_ * std::log(within / 1000));
}

} // namespace lapse::vocoder
