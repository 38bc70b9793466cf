#include <lapse/Accuracy.h>

#include "Conversion/TapDesigner.h"
#include "Conversion/WindowCheck.h"

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace lapse {

AccuracyModel::AccuracyModel(std::span<const float> mdctWindow, std::span<const float> dftWindow) {
    conversion::checkWindows(mdctWindow, dftWindow);
    conversion::TapDesigner designer(static_cast<int>(mdctWindow.size() / 2));
    designer.design({mdctWindow.data(), mdctWindow.data(), mdctWindow.data()}, dftWindow, 0);
    energies_ = designer.energies();
}

Accuracy AccuracyModel::predict(int totalTaps) const {
    if (totalTaps < 1)
        throw std::invalid_argument("the number of taps must be 1 or more");
    std::vector<float> scratch;
    const conversion::TapCounts counts = conversion::allocateTaps(energies_, totalTaps, scratch);
    const auto snrDb = [&](double outerWeight) {
        constexpr double roundingShare = 3e-14;
        double all = 0, lost = 0;
        for (int filter = 0; filter < conversion::filterCount; ++filter) {
            const std::vector<float>& energies = energies_[filter];
            const double weight = filter == 1 ? 1 : outerWeight;
            all += weight * std::accumulate(energies.begin(), energies.end(), 0.0);
            lost += weight * std::accumulate(energies.begin() + counts[filter], energies.end(), 0.0);
        }
        return -10 * std::log10((all > 0 ? lost / all : 0) + roundingShare);
    };
    return {{counts[1], counts[0], counts[2]}, snrDb(0.5), snrDb(1)};
}

std::optional<int> AccuracyModel::fewestTapsFor(double targetSnrDb, int mostTaps) const {
    for (int taps = 1; taps <= std::min(mostTaps, 3 * static_cast<int>(energies_.front().size())); ++taps)
        if (predict(taps).snrDb >= targetSnrDb)
            return taps;
    return std::nullopt;
}

} // namespace lapse
