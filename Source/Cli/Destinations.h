#pragma once

#include "Cli/RenderJob.h"

namespace lapse::cli {

/// The container for a named output. Throws a UsageError if the name does not tell, if it contradicts
/// `wanted`, or if audio would go to a terminal.
[[nodiscard]] Container containerForOutput(const std::string& output, std::optional<Container> wanted);

/// Pairs each input with its output.
[[nodiscard]] std::vector<Job> listJobs(const RenderOptions& options);

} // namespace lapse::cli
