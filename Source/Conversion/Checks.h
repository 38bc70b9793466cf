#pragma once

#include <span>

namespace lapse::conversion {

/// Gives M. Throws std::invalid_argument, with the reason, unless both windows have 2M finite samples,
/// M is a size that the transforms take, and the MDCT window reconstructs.
int checkedFrameSize(std::span<const float> mdctWindow, std::span<const float> dftWindow);

/// Throws std::invalid_argument for an m_tot below 1.
void checkTaps(int totalTaps);

} // namespace lapse::conversion
