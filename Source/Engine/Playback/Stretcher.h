#pragma once

#include "Engine/Playback/ReadHead.h"
#include "Engine/Setup.h"
#include "Engine/Tape/ConversionProbe.h"

#include <lapse/MdctSource.h>
#include <lapse/Settings.h>

#include <cstdint>
#include <memory>

namespace lapse::engine {

/// The most that may be recorded ahead of need in one go without overwriting the history.
inline constexpr int maxRecordAheadSamples = 4096;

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

    /// Readies the memory for this much history. One other thread may call it while the stretcher plays.
    void commitHistory(std::int64_t samples);

    /// Takes effect from the next frame, without a click.
    void setTone(const Tone& tone);

    /// Fades in over 30 ms, or holds from the start if nothing has been rendered. With other than two
    /// channels only the band acts.
    void setIsolation(const Isolation& isolation);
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
