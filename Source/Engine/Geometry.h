#pragma once

#include "Engine/Setup.h"
#include "Vocoder/Layout.h"

#include <cstdint>

namespace lapse::engine {

/// The sizes that a setup leads to.
struct Geometry {
    vocoder::Layout layout;
    int shortFrameSize = 0; ///< M of the frames that the long band is joined from, if there is one
    bool forecasts = false; ///< the main frame is joined from them too, and its later half is predicted
    int leadSamples = 0;    ///< the part of the latency that synthesis and resampling may use
    int latencySamples = 0;
    double mostHopPerHalf = 0; ///< the longest hop, as a share of half the synthesis window

    /// M of the converted frames that cover the whole band. They set the latency.
    [[nodiscard]] int convertedFrameSize() const { return forecasts ? shortFrameSize : layout.frameSize; }

    /// The latest place at which frames can be read from this much tape.
    [[nodiscard]] std::int64_t lastReadableSample(std::int64_t recordedSamples) const {
        return (recordedSamples / convertedFrameSize() - 2) * convertedFrameSize();
    }

    /// How much of the tape a frame at `tapeSample` uses. A forecast uses no more than a player would have
    /// given it, so a clip and a render sound as the live input does.
    [[nodiscard]] std::int64_t heardSamples(std::int64_t tapeSample, std::int64_t recordedSamples) const;

    /// The longest half of a synthesis window that the latency allows, in the stretched audio.
    [[nodiscard]] double halfWithinLead(double pitchRatio) const;

    /// The same sizes, in the fewer steps of a voice beside the main one.
    [[nodiscard]] Geometry forFurtherVoice() const;
};

/// Throws std::invalid_argument for a setup outside `limits`.
[[nodiscard]] Geometry geometryFor(const Setup& setup);

} // namespace lapse::engine
