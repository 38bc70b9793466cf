#pragma once

#include <array>
#include <vector>

namespace lapse::conversion {

/// A DFT frame draws on MDCT frames t-1 .. t+2, through one filter each.
inline constexpr int filterCount = 4;
using TapCounts = std::array<int, filterCount>;

/// |h(l)|^2 for each filter. A filter that is not used has none.
using TapEnergies = std::array<std::vector<float>, filterCount>;

/// Section V-B: counts, filter by filter, the `totalTaps` largest taps.
/// Allocates only if `scratch` has no room for all the energies.
[[nodiscard]] TapCounts allocateTaps(const TapEnergies& energies, int totalTaps, std::vector<float>& scratch);

} // namespace lapse::conversion
