#pragma once

#include "Engine/Setup.h"

#include <cstdint>

namespace lapse::engine {

/// The sizes that a setup leads to.
struct Geometry {
    int frameSize = 0; ///< M of the main resolution
    bool withLongBand = false;
    int shortFrameSize = 0; ///< if not 0, the long band is joined from short frames of this M, and forecast
    bool forecastsMain = false; ///< the main resolution is made that way too
    int leadSamples = 0;        ///< the part of the latency that synthesis and resampling may use
    int latencySamples = 0;

    /// M of the longest frames that are converted. They set the latency.
    [[nodiscard]] int longestConvertedSize() const {
        return forecastsMain ? shortFrameSize : (withLongBand && shortFrameSize == 0 ? 2 : 1) * frameSize;
    }

    /// The latest place at which frames can be read from this much tape.
    [[nodiscard]] std::int64_t lastReadableSample(std::int64_t recordedSamples) const {
        return (recordedSamples / longestConvertedSize() - 2) * longestConvertedSize();
    }

    /// How much of the tape a frame at `tapeSample` uses. Where the main frame is forecast, that is no more
    /// than a player would have given it, so a clip and a render sound as the live input does.
    [[nodiscard]] std::int64_t heardSamples(std::int64_t tapeSample, std::int64_t recordedSamples) const;

    /// The longest half of a synthesis window that the latency allows, in the stretched audio.
    [[nodiscard]] double mostHalfSamples(double pitchRatio) const;

    /// The longest hop, as a share of that half.
    [[nodiscard]] double mostHopPerHalf() const;

    /// How hard a voice's harmonics are drawn into step, from 0 to 1.
    [[nodiscard]] float pulsePull(double speed) const;
};

/// Throws std::invalid_argument for a setup outside `limits`.
[[nodiscard]] Geometry geometryFor(const Setup& setup);

} // namespace lapse::engine
