#include "Transform/FrameRing.h"

#include <lapse/Windows.h>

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

void FrameRing::reset() {
    endFrame_ = firstFrame;
    endSlot_ = 0;
}

void FrameRing::push(SlopeId closingSlope) {
    closingSlopes_[endSlot_] = closingSlope;
    endSlot_ = (endSlot_ + 1) % slots_;
    ++endFrame_;
}

} // namespace lapse::transform
