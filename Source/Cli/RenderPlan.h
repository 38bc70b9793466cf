#pragma once

#include "Cli/Options.h"
#include "Cli/Splices.h"
#include "Formats/Metadata/Retiming.h"

#include <lapse/Renderer.h>

namespace lapse::cli {

/// What is to be done to every input of a run.
struct Recipe {
    RenderOptions options;
    std::optional<Map> timeMap, pitchMap;

    [[nodiscard]] bool needsLength() const {
        return options.loop || options.reverse || options.durationSeconds || timeMap || pitchMap;
    }
};

struct RenderPlan {
    RenderSettings settings; ///< its frames are those of the spliced input
    std::vector<Splice> splices;
    Warnings warnings; ///< about the time map
};

/// Fits the recipe to one input. `input.sampleCount` must be exact if the recipe needs the length.
/// Throws a FileError, with the map's line where a map is at fault.
[[nodiscard]] RenderPlan planRender(const Recipe& recipe, const AudioInfo& input,
                                    const std::string& inputName);

/// The voices for those settings. Throws a FileError if --varispeed takes one out of range.
[[nodiscard]] Voices planVoices(const RenderOptions& options, const RenderSettings& settings,
                                const std::string& inputName);

/// What the render does to the times and pitches in the metadata.
[[nodiscard]] Retiming retimingFor(const RenderPlan& plan, std::optional<std::int64_t> inputSamples,
                                   int outputRateHz);

} // namespace lapse::cli
