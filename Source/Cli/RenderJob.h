#pragma once

#include "Cli/RenderPlan.h"
#include "Formats/System/OutputFile.h"

#include <functional>

namespace lapse::cli {

struct Job {
    std::string input, output;
    Container container = Container::wav;
};

struct RenderResult {
    AudioInfo output;
    RenderReport report;
    double peak = 0; ///< of the stretched audio, before `gain`
    double gain = 1; ///< below 1 if the output was turned down to fit
    double elapsedSeconds = 0;
    Warnings warnings; ///< each starts with the file that it is about
};

/// Renders one file, whole or not at all. `showProgress` is given the fraction done.
[[nodiscard]] RenderResult renderJob(const Job& job, const Recipe& recipe, ProtectedFiles& protectedFiles,
                                     const std::function<void(double)>& showProgress);

} // namespace lapse::cli
