#pragma once

#include "Conversion/Method.h"
#include "Transform/SplitFft.h"
#include "Transform/Synthesiser.h"

namespace lapse::conversion {

/// IMDCT, window, FFT: exact, and the reference for the direct method.
class PlainMethod final : public Method {
public:
    PlainMethod(int channels, int frameSize, transform::Planning planning = transform::Planning::repeatable,
                transform::InstructionSet set = transform::bestInstructionSet());

    /// Must follow a reset of the ring.
    void reset() { synthesiser_.reset(); }

    void convert(const transform::FrameRing& ring, const Request& request,
                 transform::Spectrum& spectrum) override;

private:
    const transform::TransformKernels& kernels_;
    transform::Synthesiser synthesiser_;
    transform::SplitFft fft_;
    transform::Spectrum allBins_;
};

} // namespace lapse::conversion
