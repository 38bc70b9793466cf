#pragma once

#include <limits>

namespace lapse::vocoder {

inline constexpr float never = std::numeric_limits<float>::infinity();

/// The constant of each heuristic, with the value that turns it off. `./run bench-parts` shows what is lost
/// without each. Lengths in frames are multiples of M, which is half of the main analysis window.
struct Tuning {
    /// The long window takes the partials whose flux is under this. Off at 0.
    float steadyFlux = 0.28F;

    /// Channels are turned alike in the bins where their coherence is over a bound that this scales. Off at
    /// infinity.
    float linkStrictness = 1;

    /// On each side of an onset the tape plays unstretched, for at least this share of the longest hop. Over
    /// a half, some frame always falls there. Off at 0.
    double holdPerHop = 0.764;

    /// In the longest stretches, a synthesis window narrows to this share of the gap between two onsets. Off
    /// at infinity.
    double mostHalfPerGap = 0.24;

    /// Onsets that are closer than this count as one attack, such as a flam. Off at 0.
    double closeGapFrames = 1.5;

    /// Under a stretched sweep, a synthesis window narrows until the phase error at its ends is half of this.
    /// Off at infinity.
    double mostGlideCycles = 0.3;

    /// A peak's angle is a mean in which the bins beside it count this much. Off at 0.
    float sideBinWeight = 1;

    /// A peak whose power has grown by this factor is part of an attack, and is not turned. Off at infinity.
    float attackPowerRatio = 2;

    /// After an onset, a peak keeps its angle if it is within this factor of the bins around it. Off at 0.
    float ripplePowerRatio = 2;

    /// Near an onset, bins this far from their peak are not turned. Off at infinity.
    float skirtBins = 8;

    /// How far a voice's harmonics are drawn into step in a frame of a stretch, and of a shift. Off at 0.
    float stretchedPulsePull = 1, shiftedPulsePull = 0;

    /// Noise gets random phases below this speed. Off at 0.
    float diffusedSpeed = 0.7F;

    /// A band whose power differs from its recent mean by this factor holds a soft attack, not noise, and
    /// keeps its phases. Off at infinity.
    float softAttackPowerRatio = 3;

    /// Where the draft is not finished, each earlier frame counts this much beside the next. Off at 0.
    float draftMemory = 0.4F;

    /// A band's level is corrected by at most this factor, up or down. Off at 1.
    float mostEnvelopeGain = 2;

    /// A shift down lengthens the correction's window, which is shortened to match, but to no less than this
    /// share. Off at 1.
    float leastEnvelopeWindow = 1;

    /// A band with this flux gets half of that correction, and a steadier one less. Off at 0.
    float sparedFlux = 0.08F;

    [[nodiscard]] float pulsePull(double speed) const {
        return speed != 1 ? stretchedPulsePull : shiftedPulsePull;
    }
};

} // namespace lapse::vocoder
