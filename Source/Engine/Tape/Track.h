#pragma once

#include "Conversion/DirectMethod.h"
#include "Conversion/PlainMethod.h"
#include "Transform/WindowBank.h"

#include <lapse/Settings.h>

namespace lapse::engine {

/// A ring of MDCT frames with the two ways to read it.
class Track {
public:
    Track(int channels, int frameSize, std::int64_t capacitySamples, std::vector<transform::Slope> slopes,
          std::int64_t reservedSamples = 0);
    void reset();

    /// As Tape's.
    std::int64_t keep(std::int64_t samples);
    void commit(std::int64_t samples);

    /// Fills `spectrum.bins` bins of the DFT centred on a sample of the offset grid.
    /// Returns false if it took the plain method.
    bool convert(int channel, std::int64_t centreSample, const Tone& tone, transform::Spectrum& spectrum);

    [[nodiscard]] transform::FrameRing& ring() { return ring_; }

private:
    transform::FrameRing ring_;
    transform::WindowBank windows_;
    conversion::DirectMethod direct_;
    conversion::PlainMethod plain_;
};

} // namespace lapse::engine
