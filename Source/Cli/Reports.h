#pragma once

#include "Cli/RenderJob.h"
#include "Cli/Snr/SnrRow.h"

namespace lapse::cli {

struct JobOutcome {
    Job job;
    std::optional<RenderResult> result;
    std::string error; ///< why there is no result
};

/// One line for a person.
[[nodiscard]] std::string summaryLine(const Job& job, const RenderResult& result);

/// An array for a batch, however many files it has, and otherwise one object.
[[nodiscard]] std::string renderJson(std::span<const JobOutcome> outcomes, const RenderOptions& options);

[[nodiscard]] std::string snrTable(std::span<const SnrRow> rows);

/// An array for a sweep, and otherwise one object.
[[nodiscard]] std::string snrJson(std::span<const SnrRow> rows, bool isSweep);

} // namespace lapse::cli
