#pragma once

#include "Transform/Spectrum.h"

namespace lapse::engine {

/// Watches the converter at work on the real signal. Called on the audio thread.
class ConversionProbe {
public:
    virtual ~ConversionProbe() = default;

    /// Asked once a frame. The exact DFT is computed only on a yes.
    virtual bool wantsFrame(double outputSample) = 0;

    /// Called before `measure`, with how far into an MDCT block the frame starts: 0 on the grid.
    virtual void setOffset(int /*offsetSamples*/) {}

    /// Called for each channel of a wanted frame, with bins 0 to M of the main resolution.
    virtual void measure(int channel, const transform::Spectrum& converted,
                         const transform::Spectrum& exact) = 0;
};

} // namespace lapse::engine
