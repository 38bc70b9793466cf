#pragma once

#include "Engine/ConversionProbe.h"
#include "Engine/ReadHead.h"

#include <lapse/MdctSource.h>
#include <lapse/Settings.h>

#include <cstdint>
#include <memory>
#include <optional>

namespace lapse::engine {

struct Setup {
    double sampleRateHz = 48000;
    int channels = 2;
    Quality quality = Quality::studio;
    std::optional<int> frameSize; ///< one resolution with this M, in place of the quality's
    double historySeconds = 0;    ///< how far behind the present a head may read
    bool codedInput = false;      ///< a decoder's frames of `frameSize`, for one run from `prepare`
    bool shiftsPitch = true;      ///< if not, every cue's pitch must be 0, and synthesis costs half
    bool startsSilent =
        false; ///< if so, no frames lead up to the first sample, which is then quick to render
};

/// The most that may be recorded ahead of need in one go without overwriting the history.
inline constexpr int maxRecordAheadSamples = 4096;

/// The delay at which a live head at speed 1 always finds its tape recorded, whatever the pitch.
[[nodiscard]] int latencySamples(const Setup& setup);

/// How long before a moment a jump must be cued for its crossfade to be over by then. Looking that
/// far ahead fits in what the frames leave of the latency.
[[nodiscard]] int preRollSamples(const Setup& setup);

/// How far from a head's place the tape is heard in a frame.
[[nodiscard]] int windowReachSamples(const Setup& setup);

/// M of the converted frames that cover the whole band, which are the ones that a probe sees.
[[nodiscard]] int mainFrameSize(const Setup& setup);

/// The whole path: records audio on a tape of MDCT frames, and plays what a read head points at.
/// Only `prepare` allocates; everything else is safe on the audio thread.
class Stretcher {
public:
    Stretcher();
    ~Stretcher();

    /// Throws std::invalid_argument for a setup outside `limits`.
    void prepare(const Setup& setup);

    /// Blanks the tape and sets the counts of recorded and rendered samples to zero.
    void reset();

    /// Until the next reset, spends memory on only this much of the setup's history. Returns how far behind
    /// the present a head may read by now: a history that is lengthened takes time to fill.
    std::int64_t keepHistory(std::int64_t samples);

    /// Takes effect from the next frame, without a click.
    void setTone(const Tone& tone);
    void setProbe(ConversionProbe* probe);

    /// Appends to the tape. Samples that are not finite are recorded as silence.
    void record(const float* const* input, int samples);
    void record(std::span<const MdctFrame> channels);

    void render(ReadHead& head, float* const* output, int samples);

    [[nodiscard]] std::int64_t recordedSamples() const;
    [[nodiscard]] std::int64_t renderedSamples() const;

    /// The share of DFT frames so far that the direct converter made.
    [[nodiscard]] double directShare() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

} // namespace lapse::engine
