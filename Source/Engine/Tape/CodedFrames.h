#pragma once

#include "Transform/FrameRing.h"
#include "Transform/Mdct.h"

#include <lapse/MdctSource.h>

namespace lapse::engine {

/// The standard slopes, then each one's counterpart beside a short block.
[[nodiscard]] std::vector<transform::Slope> codedSlopes(int frameSize);

/// Whether the 2M samples from `startSample` meet a slope so abrupt that it would need too many taps.
[[nodiscard]] bool meetsAbruptSlope(const transform::FrameRing& ring, std::int64_t startSample);

/// Puts a decoder's frames on a ring of one channel that has the coded slopes. Long frames go as they
/// are. Eight short blocks alias at their two ends just as one long frame with short slopes would, so
/// they become that frame, and the ring needs no second kind.
class FrameImporter {
public:
    explicit FrameImporter(int frameSize);

    void append(const MdctFrame& frame, transform::FrameRing& ring);

private:
    void mergeShortBlocks(float* coefficients, const float* shortSlope);

    transform::Mdct long_, short_;
    std::vector<float> samples_;
};

} // namespace lapse::engine
