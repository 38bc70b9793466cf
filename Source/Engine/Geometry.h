#pragma once

#include "Engine/Stretcher.h"

namespace lapse::engine {

/// The sizes that a setup leads to.
struct Geometry {
    int frameSize = 0;   ///< M of the main resolution
    int resolutions = 1; ///< each further one has twice the M of the last
    int leadSamples = 0; ///< the part of the latency that synthesis and resampling may use

    [[nodiscard]] int longestFrameSize() const { return frameSize << (resolutions - 1); }

    /// A window ends M past its centre, its block up to M later, and the lookahead frame M after that.
    [[nodiscard]] int latencySamples() const { return 3 * longestFrameSize() + leadSamples; }
};

/// Throws std::invalid_argument for a setup outside `limits`.
[[nodiscard]] Geometry geometryFor(const Setup& setup);

} // namespace lapse::engine
