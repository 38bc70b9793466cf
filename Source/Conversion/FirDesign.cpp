#include "Conversion/FirDesign.h"

#include "Transform/AlignedVector.h"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace lapse::conversion {
namespace {

int reachOf(int taps) {
    // The stagger and the pairing of symmetric taps each add up to two bins.
    return transform::roundUpToLanes(taps + 4);
}

/// Frames t-1 and t+1 enter with the sign (-1)^k.
bool alternates(int filter) {
    return filter % 2 == 0;
}

/// The kernel leaves the 1/2 of X+ and X- to the weights.
float gainOf(const Taps& taps, int filter) {
    return taps.onGrid && filter != 1 ? 0.5F : 1.0F;
}

FirStep stepOf(float sumWeight, float differenceWeight, float evenSign, float oddSign) {
    return {{evenSign * sumWeight, oddSign * sumWeight},
            {evenSign * differenceWeight, oddSign * differenceWeight}};
}

} // namespace

void FirDesign::assign(const Taps& taps, const TapCounts& counts) {
    filters_.form = taps.symmetric ? FirForm::symmetric : taps.onGrid ? FirForm::onGrid : FirForm::offGrid;
    filters_.reachBins = reachOf(std::ranges::max(counts));
    filters_.eighthTurns = taps.symmetric ? -1 : 0;
    steps_.clear();
    reserve(std::reduce(counts.begin(), counts.end()));
    for (int filter = 0; filter < filterCount; ++filter) {
        const std::size_t before = steps_.size();
        if (taps.symmetric)
            addSymmetricSteps(taps, filter, counts[filter]);
        else
            addSteps(taps, filter, counts[filter]);
        filters_.steps[filter] = steps_.data() + before;
        filters_.stepCounts[filter] = static_cast<int>(steps_.size() - before);
    }
}

// h a + conj(h) b = Re h (a + b) + j Im h (a - b)
void FirDesign::addSteps(const Taps& taps, int filter, int count) {
    for (int l = 0; l < count; ++l) {
        const std::complex<float> tap = gainOf(taps, filter) * taps.filters[filter][l];
        // An odd step works on the bin below its lane, which has the other sign.
        const float sign = l % 2 == 0 ? 1.0F : -1.0F;
        steps_.push_back(alternates(filter) ? stepOf(tap.real(), tap.imag(), sign, -sign)
                                            : stepOf(tap.real(), tap.imag(), 1, 1));
    }
}

// By (26) every tap is a real a(l) times 1 + j or 1 - j. The multiple of 1 + j in bin k and the multiple
// of 1 - j in bin k - 1 then draw on the same coefficients, every second one, with mirrored weights:
// p x + q y and q x + p y. Those are S + D and S - D, for S = (p + q)(x + y) / 2, D = (p - q)(x - y) / 2.
// So two taps take two products, not four.
void FirDesign::addSymmetricSteps(const Taps& taps, int filter, int count) {
    const float gain = std::numbers::sqrt2_v<float> * gainOf(taps, filter); // with the size of 1 - j
    const auto a = [&](int l) { return l < count ? gain * taps.filters[filter][l].real() : 0; };
    // Bins k and k - 1 have opposite signs (-1)^k, for which the kernel also lets S and D change places.
    const float oddSign = alternates(filter) ? -1.0F : 1.0F;
    const auto addPair = [&](float p, float q) {
        steps_.push_back(stepOf((p + q) / 2, (p - q) / 2, 1, oddSign));
    };
    if (filter == 2) {
        for (int l = 0; l < count; l += 2)
            addPair(a(l + 1), a(l));
    } else if (count > 0) {
        steps_.push_back(stepOf(a(0), 0, 1, oddSign)); // x and y are one coefficient
        for (int l = 1; l < count; l += 2)
            addPair(a(l + 1), a(l));
    }
}

int FirDesign::scratchFloats(int mostTaps) {
    return filterCount * (firChunkBins + 2 * reachOf(mostTaps));
}

} // namespace lapse::conversion
