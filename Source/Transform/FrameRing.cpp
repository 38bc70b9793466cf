#include "Transform/FrameRing.h"

#include <lapse/Windows.h>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace lapse::transform {
namespace {

// The kernel changes no byte, where a write of ours would race with the ring's.
void populate([[maybe_unused]] float* first, [[maybe_unused]] std::size_t count) {
#ifdef MADV_POPULATE_WRITE
    const std::size_t intoPageBytes = reinterpret_cast<std::uintptr_t>(first) % sysconf(_SC_PAGESIZE);
    madvise(reinterpret_cast<char*>(first) - intoPageBytes, intoPageBytes + count * sizeof(float),
            MADV_POPULATE_WRITE);
#endif
}

} // namespace

std::vector<Slope> standardSlopes(int frameSize) {
    std::vector<Slope> slopes(mdctWindowNames.size());
    for (std::size_t index = 0; index < slopes.size(); ++index) {
        slopes[index].values = makeWindow(static_cast<MdctWindow>(index), frameSize);
        slopes[index].values.resize(frameSize);
    }
    return slopes;
}

void FrameRing::prepare(int channels, int frameSize, std::int64_t capacityFrames, std::vector<Slope> slopes,
                        std::int64_t reservedFrames) {
    channels_ = channels;
    frameSize_ = frameSize;
    const std::int64_t slots = capacityFrames + 1; // one is being written
    coefficients_.clear();
    coefficients_.resize(slots * channels * frameSize);
    committedSlots_ = slots - reservedFrames;
    std::fill_n(coefficients_.begin(), committedSlots_ * channels * frameSize, 0.0F);
    silence_.assign(frameSize, 0);
    closingSlopes_.assign(slots, 0);
    slopes_ = std::move(slopes);
    reset();
}

void FrameRing::reset() {
    endFrame_ = firstFrame;
    endSlot_ = 0;
    slots_ = wantedSlots_ = std::max<std::int64_t>(1, std::ssize(closingSlopes_));
}

void FrameRing::commit(std::int64_t frames) {
    const std::int64_t slots = std::min<std::int64_t>(frames + 1, std::ssize(closingSlopes_));
    if (slots <= committedSlots_)
        return;
    const std::int64_t slotValues = channels_ * frameSize_;
    populate(&coefficients_[committedSlots_ * slotValues], (slots - committedSlots_) * slotValues);
    committedSlots_ = slots;
}

std::int64_t FrameRing::keep(std::int64_t frames) {
    wantedSlots_ = std::min<std::int64_t>(frames + 1, std::ssize(closingSlopes_));
    // Until the first wrap, every frame is in the slot that it would have in a ring of any length.
    if (endSlot_ == endFrame_ - firstFrame)
        slots_ = std::max(wantedSlots_, endSlot_ + 1);
    return slots_ - 1;
}

void FrameRing::push(SlopeId closingSlope) {
    closingSlopes_[endSlot_] = closingSlope;
    if (endSlot_ + 1 == slots_ && slots_ < wantedSlots_)
        ++slots_;
    endSlot_ = (endSlot_ + 1) % slots_;
    ++endFrame_;
}

} // namespace lapse::transform
