#pragma once

#include <span>

namespace lapse::conversion {

/// Throws std::invalid_argument, with the reason, unless both windows have 2M finite samples, M is a
/// multiple of 4, and the MDCT window reconstructs.
void checkWindows(std::span<const float> mdctWindow, std::span<const float> dftWindow);

} // namespace lapse::conversion
