#pragma once

#include "Cli/Options.h"

#include <lapse/Renderer.h>

namespace lapse::cli {

/// What is to be done to every input of a run.
struct Recipe {
    RenderOptions options;
    std::optional<Map> timeMap, pitchMap;

    [[nodiscard]] bool needsLength() const { return options.durationSeconds || timeMap || pitchMap; }
};

/// Fits the recipe to one input. `input.frames` must be exact if the recipe needs the length.
/// Throws a FileError, with the map's line where a map is at fault.
[[nodiscard]] RenderSettings planRender(const Recipe& recipe, const AudioInfo& input,
                                        const std::string& inputName);

/// Moves cues and loops with the stretch, and the root note with the pitch.
[[nodiscard]] Metadata stretchMetadata(Metadata metadata, const RenderSettings& settings);

} // namespace lapse::cli
