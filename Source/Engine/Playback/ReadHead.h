#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace lapse::engine {

inline constexpr int extraVoices = 3;

/// A voice beside the main one. It reads the same place on the tape, at a pitch of its own.
struct VoiceCue {
    double pitchSemitones = 0;
    float gain = 0; ///< an amplitude; 0 is off
    float pan = 0;  ///< -1 left to 1 right
};

/// What is to be heard at one moment of the output.
struct Cue {
    double tapeSample = 0; ///< counted from the first sample recorded; the tape is silent before it
    double speed = 1;      ///< tape samples per output sample, up to 10; 0 freezes the sound
    double pitchSemitones = 0;
    std::uint32_t take = 0; ///< a change marks a jump on the tape, which the stretcher crossfades
    float gain = 1;         ///< of the main voice
    std::array<VoiceCue, extraVoices> voices{};
};

/// A place where the output must be the tape itself, unstretched and unturned. The output is then as smooth
/// from one seam to another as the tape is.
struct Seam {
    std::int64_t tapeSample = 0, outputSample = 0;
};

/// Moves over the tape. Speed, freeze, cycles, loops and time maps are all kinds of read head.
class ReadHead {
public:
    virtual ~ReadHead() = default;

    /// Called once a frame with a rising `outputSample`. That is the frame's centre, so it is ahead
    /// of the sample being rendered, by at most Geometry::leadSamples.
    virtual Cue cueAt(double outputSample) = 0;

    /// Returns how much of the tape may be read while `outputSample` is rendered. A head with a
    /// stored source records up to `wantedSamples` here and returns that. A live head returns
    /// `outputSample + 1` whatever the block has brought, so that the block size changes nothing.
    virtual std::int64_t provideTape(std::int64_t outputSample, std::int64_t wantedSamples) = 0;

    /// In rising order. The cues must pass through each.
    [[nodiscard]] virtual std::span<const Seam> seams() const { return {}; }
};

} // namespace lapse::engine
