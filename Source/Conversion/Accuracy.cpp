#include <lapse/Accuracy.h>

#include "Conversion/Checks.h"
#include "Conversion/TapAllocation.h"
#include "Conversion/TapDesigner.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace lapse {

struct AccuracyModel::State {
    conversion::Taps taps;

    [[nodiscard]] int allTaps() const { return 3 * static_cast<int>(taps.filters.front().size()); }

    [[nodiscard]] double snrDb(const conversion::TapCounts& counts, bool weighted) const {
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
};

AccuracyModel::AccuracyModel(std::span<const float> mdctWindow, std::span<const float> dftWindow) {
    const int size = conversion::checkedFrameSize(mdctWindow, dftWindow);
    const float* slope = mdctWindow.data();
    state_ = std::make_shared<State>(
        State{conversion::TapDesigner(size).design({slope, slope, slope}, dftWindow, 0, size)});
}

Accuracy AccuracyModel::predict(int totalTaps) const {
    conversion::checkTaps(totalTaps);
    const int taps = std::min(totalTaps, state_->allTaps());
    const conversion::TapCounts counts = conversion::TapAllocator(taps).split(state_->taps, taps);
    return {{counts[1], counts[0], counts[2]}, state_->snrDb(counts, true), state_->snrDb(counts, false)};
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
