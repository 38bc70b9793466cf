#pragma once

#include "Transform/Spectrum.h"
#include "Vocoder/OnsetDetector.h"

#include <cstdint>

namespace lapse::vocoder {

/// Brings the angles round to those of a plain delay, at a place where the output must equal the tape.
struct SeamApproach {
    double shiftSamples = 0; ///< the frame's lag behind the tape, less the lag that is wanted there
    float share = 0;         ///< of the way that is left, to go in this frame; 1 at the place itself
};

/// Where a window holds an onset: after its centre, or before it.
struct Onsets {
    bool ahead = false, behind = false;
};

/// Where one frame comes from and where it goes. The vocoder only stretches: its output is
/// resampled by `pitchRatio` afterwards.
struct FramePlan {
    std::int64_t tapeSample = 0;      ///< this moment of the tape ...
    std::int64_t stretchedSample = 0; ///< ... lands here, at the centre of the synthesis window
    int hopSamples = 0;               ///< from the frame before, in the stretched audio
    int synthesisHalfSamples = 0;
    double pitchRatio = 1;
    double speed = 1;
    bool jumped = false;      ///< nothing carries over from the frame before
    bool neutral = false;     ///< neither stretched nor shifted
    bool nearOnset = false;   ///< the time map is held at ratio 1 for an attack
    OnsetPair onsets;         ///< on either side of `tapeSample`
    bool onsetsClose = false; ///< they are as one attack, such as a flam
    std::optional<SeamApproach> seam;

    [[nodiscard]] Onsets onsetsWithin(int samples) const {
        return {.ahead = onsetsClose || (onsets.next && *onsets.next - tapeSample < samples),
                .behind = onsets.previous && tapeSample - *onsets.previous < samples};
    }
};

/// The long band's window is twice the main one's.
enum class Resolution : std::uint8_t { main, longBand };

/// Gives the vocoder its spectra.
class SpectrumSource {
public:
    virtual ~SpectrumSource() = default;

    /// Fills `spectrum.bins` bins of the DFT whose window is centred on a sample of the offset grid.
    virtual void convert(Resolution resolution, int channel, std::int64_t centreSample,
                         transform::Spectrum& spectrum) = 0;
};

/// DFT frames are read at this many places in each MDCT frame.
inline constexpr int offsetsPerFrame = 16;

/// What the vocoder must do differently when the later half of its frames is only a forecast.
struct FrameTraits {
    float raisedPowerRatio;     ///< a peak belongs to an attack if it has grown by this much
    float mostHeldRestlessness; ///< the long band is used while its magnitudes change less than this
    int longOffsetsPerFrame;
    float guardBins, fadeBins; ///< the band ends this far below its limit, after a fade that smears no attack
    float windowPower; ///< the mean square of the Hann window, over the audio that a frame of noise holds
    bool shortGrains;  ///< only the middle of each frame is heard
};

inline constexpr FrameTraits realFrames{2, 4, offsetsPerFrame, 3, 6, 0.375F, false};

/// Each forecast differs a little from the last, which is neither an attack nor unsteadiness. And it ages
/// within a millisecond or two, so the long frame is read as often as the main one. Its high
/// band fades out early, which widens the skirts of a tone.
inline constexpr FrameTraits forecastFrames{6, 200, 2 * offsetsPerFrame, 28, 30, 0.26F, true};

} // namespace lapse::vocoder
