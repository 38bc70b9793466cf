#pragma once

#include "Conversion/Taps.h"
#include "Transform/Mdct.h"

#include <span>

namespace lapse::conversion {

/// The slopes of blocks t .. t+2, which are those that a DFT window can touch.
using BlockSlopes = std::array<const float*, 3>;

/// Works out the taps. Only the constructor allocates.
class TapDesigner {
public:
    explicit TapDesigner(int frameSize);

    /// For the DFT frame that starts `offsetSamples` into block t. Each filter has M taps, of which only
    /// the first `mostTaps` are given. They are valid until the next call.
    const Taps& design(const BlockSlopes& slopes, std::span<const float> dftWindow, int offsetSamples,
                       int mostTaps);

private:
    void transformBlocks(const BlockSlopes& slopes, float* frames);

    transform::Mdct mdct_;
    transform::AlignedVector<float> blocks_, forwardFrames_, reversedFrames_;
    Taps taps_;
};

} // namespace lapse::conversion
