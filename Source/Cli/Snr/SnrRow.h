#pragma once

#include <lapse/Accuracy.h>

namespace lapse::cli {

/// One setting of the converter, as `lapse snr` reports it.
struct SnrRow {
    std::optional<int> totalTaps;      ///< empty for the plain method
    std::optional<Accuracy> predicted; ///< likewise
    std::optional<double> measuredDb;  ///< empty for silence
};

} // namespace lapse::cli
