#pragma once

#include "Cli/RenderPlan.h"
#include "Formats/Audio/AudioOutput.h"

#include <functional>

namespace lapse::cli {

struct Job {
    std::string input, output;
    Container container = Container::wav;
};

struct RenderResult {
    int inputRateHz = 0;
    AudioInfo output;
    RenderReport report;
    WrittenAudio written;
    double elapsedSeconds = 0;
    Warnings warnings; ///< each starts with the file that it is about
};

/// Renders one file, whole or not at all. `showProgress` is given the fraction done.
[[nodiscard]] RenderResult renderJob(const Job& job, const Recipe& recipe, ProtectedFiles& protectedFiles,
                                     const std::function<void(double)>& showProgress);

} // namespace lapse::cli
