#pragma once

#include "Vocoder/Onsets/OnsetDetector.h"

#include <cstdint>

namespace lapse::vocoder {

/// Brings the angles round to those of a plain delay, at a place where the output must equal the tape.
struct SeamApproach {
    double shiftSamples = 0; ///< the frame's lag behind the tape, less the lag that is wanted there
    float share = 0;         ///< of the way that is left, to go in this frame; 1 at the place itself
};

/// How far a window reaches on each side of its centre, in samples.
struct Halves {
    int before = 0, after = 0;

    bool operator==(const Halves&) const = default;
};

/// Where one frame of a voice comes from and where it goes. A voice only stretches: its output is
/// resampled by `pitchRatio` afterwards.
struct FramePlan {
    std::int64_t tapeSample = 0;      ///< this moment of the tape ...
    std::int64_t stretchedSample = 0; ///< ... lands here, at the centre of the synthesis window
    std::int64_t finishedSample = 0;  ///< no later frame may reach below this in the stretched audio
    int hopSamples = 0;               ///< from the frame before, in the stretched audio
    int halfSamples = 0;              ///< half of the synthesis window
    Halves halves;                    ///< the same, but ending at any onset that the frame would misplace
    double pitchRatio = 1;
    double speed = 1;
    bool jumped = false;      ///< nothing carries over from the frame before
    bool nearOnset = false;   ///< the time map runs at ratio 1 for an attack
    OnsetPair onsets;         ///< on either side of `tapeSample`
    bool onsetsClose = false; ///< they count as one attack
    std::optional<SeamApproach> seam;

    /// Neither stretched nor shifted.
    [[nodiscard]] bool neutral() const { return pitchRatio == 1 && speed == 1; }
    [[nodiscard]] bool atSeam() const { return seam && seam->share == 1; }

    [[nodiscard]] bool onsetAheadWithin(int samples) const {
        return onsetsClose || (onsets.next && *onsets.next - tapeSample < samples);
    }
    [[nodiscard]] bool onsetBehindWithin(int samples) const {
        return onsets.previous && tapeSample - *onsets.previous < samples;
    }
};

} // namespace lapse::vocoder
