#include "Transform/FrameRing.h"

#include <lapse/Windows.h>

#include <algorithm>

namespace lapse::transform {

std::vector<Slope> standardSlopes(int frameSize) {
    std::vector<Slope> slopes(mdctWindowNames.size());
    for (std::size_t index = 0; index < slopes.size(); ++index) {
        slopes[index].values = makeWindow(static_cast<MdctWindow>(index), frameSize);
        slopes[index].values.resize(frameSize);
    }
    return slopes;
}

void FrameRing::prepare(int channels, int frameSize, std::int64_t capacityFrames, std::vector<Slope> slopes) {
    channels_ = channels;
    frameSize_ = frameSize;
    slots_ = capacityFrames + 1; // one is being written
    coefficients_.assign(slots_ * channels * frameSize, 0);
    silence_.assign(frameSize, 0);
    closingSlopes_.assign(slots_, 0);
    slopes_ = std::move(slopes);
    reset();
}

SlopeId FrameRing::slopeOfBlock(std::int64_t block) const {
    // Beyond the ring the nearest slope carries on.
    const std::int64_t oldest = std::max(firstFrame, endFrame_ - slots_ + 1);
    return oldest < endFrame_ ? closingSlopes_[slotOf(std::clamp(block - 1, oldest, endFrame_ - 1))] : 0;
}

} // namespace lapse::transform
