#pragma once

#include "Transform/FrameRing.h"
#include "Transform/Spectrum.h"

#include <span>

namespace lapse::conversion {

/// Names one DFT frame of the audio in a ring.
struct Request {
    int channel = 0;
    std::int64_t startSample = 0;  ///< of the window's 2M samples
    std::span<const float> window; ///< known by its address, so its values must not change
    transform::BinRange bins;      ///< within 0 .. M
};

/// A way from MDCT frames to a DFT frame. It needs one MDCT frame past the block in which the window
/// ends. Nothing allocates after construction.
class Method {
public:
    virtual ~Method() = default;

    /// Bins outside the request that share a vector with it may be written too.
    virtual void convert(const transform::FrameRing& ring, const Request& request,
                         transform::Spectrum& spectrum) = 0;
};

} // namespace lapse::conversion
