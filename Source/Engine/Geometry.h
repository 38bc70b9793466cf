#pragma once

#include "Engine/Stretcher.h"

namespace lapse::engine {

/// The sizes that a setup leads to.
struct Geometry {
    int frameSize = 0; ///< M of the main resolution
    bool withLongBand = false;
    int leadSamples = 0; ///< the part of the latency that synthesis and resampling may use

    [[nodiscard]] int longestFrameSize() const { return withLongBand ? 2 * frameSize : frameSize; }

    /// A window ends M past its centre, its block up to M later, and the lookahead frame M after that.
    [[nodiscard]] int latencySamples() const { return 3 * longestFrameSize() + leadSamples; }
};

/// Throws std::invalid_argument for a setup outside `limits`.
[[nodiscard]] Geometry geometryFor(const Setup& setup);

} // namespace lapse::engine
