#pragma once

#include "Cli/Snr/SnrRow.h"

#include <string>

namespace lapse::cli {

/// An SVG plot of SNR against m_tot: a line for the prediction and a dot for each measurement.
[[nodiscard]] std::string plotSnr(std::span<const SnrRow> rows, const std::string& title,
                                  const std::string& subtitle);

} // namespace lapse::cli
