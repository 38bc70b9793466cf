#pragma once

#include "Transform/FrameRing.h"
#include "Transform/Mdct.h"

namespace lapse::transform {

/// The streaming MDCT: takes audio in blocks of any size and fills a ring with frames.
class Analyser {
public:
    Analyser(int channels, int frameSize);
    void reset();

    /// `slope` shapes the blocks that this call completes. It may change from call to call.
    void process(const float* const* input, int samples, SlopeId slope, FrameRing& ring);

private:
    Mdct mdct_;
    int filledSamples_ = 0;
    AlignedVector<float> blocks_, openings_;
};

} // namespace lapse::transform
