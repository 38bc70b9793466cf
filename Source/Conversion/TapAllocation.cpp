#include "Conversion/TapAllocation.h"

#include <algorithm>
#include <limits>

namespace lapse::conversion {
namespace {

struct Share {
    int firstTaps = 0;
    double error = std::numeric_limits<double>::infinity();
};

int mostTapsOf(const std::vector<double>& errors) {
    return static_cast<int>(errors.size()) - 1;
}

Share bestShare(const std::vector<double>& first, const std::vector<double>& second, int taps) {
    Share best;
    for (int count = std::max(0, taps - mostTapsOf(second)); count <= std::min(taps, mostTapsOf(first));
         ++count)
        if (const double error = first[count] + second[taps - count]; error < best.error)
            best = {count, error};
    return best;
}

} // namespace

TapAllocator::TapAllocator(int mostTaps) {
    for (std::vector<double>& errors : errors_)
        errors.reserve(mostTaps + std::size_t{1});
}

TapCounts TapAllocator::split(const Taps& taps, int totalTaps) {
    for (int filter = 0; filter < filterCount; ++filter) {
        // Taps beyond m_tot are lost in every split, so they do not count.
        const int candidates = std::min(totalTaps, static_cast<int>(taps.filters[filter].size()));
        std::vector<double>& errors = errors_[filter];
        errors.assign(candidates + 1, 0);
        for (int l = candidates - 1; l >= 0; --l)
            errors[l] = errors[l + 1] + taps.inputVariance(filter) * taps.energy(filter, l);
    }
    const int mostEarly = mostTapsOf(errors_[0]) + mostTapsOf(errors_[1]);
    const int mostLate = mostTapsOf(errors_[2]) + mostTapsOf(errors_[3]);
    const int total = std::min(totalTaps, mostEarly + mostLate);

    TapCounts counts{};
    double leastError = std::numeric_limits<double>::infinity();
    for (int earlyTaps = std::max(0, total - mostLate); earlyTaps <= std::min(total, mostEarly);
         ++earlyTaps) {
        const int lateTaps = total - earlyTaps;
        const Share early = bestShare(errors_[0], errors_[1], earlyTaps);
        const Share late = bestShare(errors_[2], errors_[3], lateTaps);
        if (early.error + late.error < leastError) {
            leastError = early.error + late.error;
            counts = {early.firstTaps, earlyTaps - early.firstTaps, late.firstTaps,
                      lateTaps - late.firstTaps};
        }
    }
    return counts;
}

} // namespace lapse::conversion
