#pragma once

#include "Transform/Spectrum.h"
#include "Vocoder/OnsetDetector.h"

#include <cstdint>

namespace lapse::vocoder {

/// Where one frame comes from and where it goes. The vocoder only stretches: its output is
/// resampled by `pitchRatio` afterwards.
struct FramePlan {
    std::int64_t tapeSample = 0;      ///< this moment of the tape ...
    std::int64_t stretchedSample = 0; ///< ... lands here, at the centre of the synthesis window
    int hopSamples = 0;               ///< from the frame before, in the stretched audio
    int synthesisHalfSamples = 0;
    double pitchRatio = 1;
    double speed = 1;
    bool jumped = false;    ///< nothing carries over from the frame before
    bool neutral = false;   ///< neither stretched nor shifted
    bool nearOnset = false; ///< the time map is held at ratio 1 for an attack
    OnsetPair onsets;       ///< on either side of `tapeSample`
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

} // namespace lapse::vocoder
