#pragma once

#include "Vocoder/Tuning.h"

#include <lapse/Settings.h>

#include <optional>

namespace lapse::engine {

/// What stays fixed from one `prepare` to the next.
struct Setup {
    double sampleRateHz = 48000;
    int channels = 2;
    Quality quality = Quality::studio;
    std::optional<int> frameSize; ///< one resolution with this M, in place of the quality's
    double historySeconds = 0;    ///< how far behind the present a head may read
    bool codedInput = false;      ///< a decoder's frames of `frameSize`, for one run from `prepare`
    bool shiftsPitch = true;      ///< if not, every cue's pitch must be 0, and synthesis costs half
    bool startsSilent = false;    ///< no frames lead up to the first sample, which is then quick to render
    int voices = 1;               ///< the most that may sound at once, the main one included
    std::optional<vocoder::Tuning> tuning = std::nullopt; ///< in place of the quality's
    double reservedSeconds = 0; ///< of the history, whose memory waits for `commitHistory`
};

/// The delay at which a live head at speed 1 always finds its tape recorded, whatever the pitch.
[[nodiscard]] int latencySamples(const Setup& setup);

/// How long before a moment a jump must be cued for its crossfade to be over by then. Looking that
/// far ahead fits in what the frames leave of the latency.
[[nodiscard]] int preRollSamples(const Setup& setup);

/// How far from a head's place the tape is heard in a frame.
[[nodiscard]] int windowReachSamples(const Setup& setup);

/// M of the converted frames that cover the whole band, which are the ones that a probe sees.
[[nodiscard]] int mainFrameSize(const Setup& setup);

} // namespace lapse::engine
