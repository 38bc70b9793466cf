#include "Conversion/TapAllocation.h"

#include <algorithm>
#include <functional>
#include <span>

namespace lapse::conversion {

TapCounts allocateTaps(const TapEnergies& energies, int totalTaps, std::vector<float>& scratch) {
    // Taps decay, so a filter's largest lie near its start.
    const auto candidatesOf = [&](int filter) {
        return std::span(energies[filter])
            .first(std::min<std::size_t>(energies[filter].size(), 2 * std::size_t(totalTaps)));
    };
    scratch.clear();
    for (int filter = 0; filter < filterCount; ++filter)
        scratch.insert(scratch.end(), candidatesOf(filter).begin(), candidatesOf(filter).end());
    int left = std::min(totalTaps, static_cast<int>(scratch.size()));
    std::nth_element(scratch.begin(), scratch.begin() + left - 1, scratch.end(), std::greater<>());
    const float least = scratch[left - 1];

    TapCounts counts{};
    for (const bool ties : {false, true}) {
        for (int filter = 0; filter < filterCount; ++filter) {
            const auto kept = std::ranges::count_if(
                candidatesOf(filter), [&](float energy) { return ties ? energy == least : energy > least; });
            const int count = std::min(left, static_cast<int>(kept));
            counts[filter] += count;
            left -= count;
        }
    }
    return counts;
}

} // namespace lapse::conversion
