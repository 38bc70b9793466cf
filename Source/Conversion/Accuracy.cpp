#include <lapse/Accuracy.h>

#include "Conversion/Checks.h"
#include "Conversion/OffsetAccuracy.h"
#include "Conversion/TapAllocation.h"
#include "Conversion/TapDesigner.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace lapse {

namespace {

double snrDbOf(const conversion::Taps& taps, const conversion::TapCounts& counts, bool weighted) {
    constexpr double roundingShare = 3e-14;
    double all = 0, lost = 0;
    for (int filter = 0; filter < conversion::filterCount; ++filter) {
        for (int l = 0; l < std::ssize(taps.filters[filter]); ++l) {
            const double energy = (weighted ? taps.inputVariance(filter) : 1) * taps.energy(filter, l);
            all += energy;
            lost += l < counts[filter] ? 0 : energy;
        }
    }
    return -10 * std::log10((all > 0 ? lost / all : 0) + roundingShare);
}

conversion::Taps allTapsAt(std::span<const float> mdctWindow, std::span<const float> dftWindow,
                           int offsetSamples) {
    const int size = conversion::checkedFrameSize(mdctWindow, dftWindow);
    if (offsetSamples < 0 || offsetSamples >= size)
        throw std::invalid_argument("the offset must be from 0 to M - 1");
    const float* slope = mdctWindow.data();
    return conversion::TapDesigner(size).design({slope, slope, slope}, dftWindow, offsetSamples, size);
}

} // namespace

double conversion::predictSnrDb(std::span<const float> mdctWindow, std::span<const float> dftWindow,
                                int offsetSamples, int totalTaps) {
    checkTaps(totalTaps);
    const Taps taps = allTapsAt(mdctWindow, dftWindow, offsetSamples);
    return snrDbOf(taps, TapAllocator(totalTaps).split(taps, totalTaps), true);
}

struct AccuracyModel::State {
    conversion::Taps taps;

    [[nodiscard]] int allTaps() const { return 3 * static_cast<int>(taps.filters.front().size()); }
};

AccuracyModel::AccuracyModel(std::span<const float> mdctWindow, std::span<const float> dftWindow)
    : state_(std::make_shared<State>(State{allTapsAt(mdctWindow, dftWindow, 0)})) {}

Accuracy AccuracyModel::predict(int totalTaps) const {
    conversion::checkTaps(totalTaps);
    const int taps = std::min(totalTaps, state_->allTaps());
    const conversion::TapCounts counts = conversion::TapAllocator(taps).split(state_->taps, taps);
    return {{counts[1], counts[0], counts[2]},
            snrDbOf(state_->taps, counts, true),
            snrDbOf(state_->taps, counts, false)};
}

std::optional<int> AccuracyModel::fewestTapsFor(double targetSnrDb, int mostTaps) const {
    // One more tap never makes the best split worse, so bisection finds the least.
    int tooFew = 0, enough = std::min(mostTaps, state_->allTaps());
    if (enough < 1 || !(predict(enough).snrDb >= targetSnrDb))
        return std::nullopt;
    while (enough - tooFew > 1) {
        const int middle = (tooFew + enough) / 2;
        (predict(middle).snrDb >= targetSnrDb ? enough : tooFew) = middle;
    }
    return enough;
}

} // namespace lapse
