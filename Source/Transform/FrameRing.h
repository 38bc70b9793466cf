#pragma once

#include "Transform/AlignedVector.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace lapse::transform {

/// The rising half of an MDCT window. Two frames that overlap must use one slope where they do.
struct Slope {
    std::vector<float> values; ///< M of them
    int abruptSamples = 0;     ///< if it rises within only this many, as beside a codec's short blocks
};

/// An index into a ring's slopes.
using SlopeId = std::uint8_t;

/// The slopes of every MdctWindow, in the enum's order.
[[nodiscard]] std::vector<Slope> standardSlopes(int frameSize);

/// The latest MDCT frames of a stream. Frame t covers samples [tM, tM + 2M), so the first is frame -1.
/// Frames that the ring does not hold are silent.
class FrameRing {
public:
    /// Touches all the memory but that of the last `reservedFrames`, which cost nothing until they are used.
    void prepare(int channels, int frameSize, std::int64_t capacityFrames, std::vector<Slope> slopes,
                 std::int64_t reservedFrames = 0);
    void reset();

    /// Has the system back that much of the capacity with memory, so that writing it takes no page fault.
    /// One other thread may call this while the ring is in use. It does nothing but on Linux 5.14 or later.
    void commit(std::int64_t frames);

    /// Uses only enough of the capacity for `frames`, and returns how far back the ring reaches by now.
    /// Once it has wrapped it cannot shrink, and grows only as it is written, from its next wrap on.
    std::int64_t keep(std::int64_t frames);

    /// Where the next frame is written, before `push`.
    [[nodiscard]] float* nextFrame(int channel) {
        return coefficients_.data() + offsetOf(channel, endFrame_);
    }

    /// Appends that frame. Its left half has the slope that the last frame closed with.
    void push(SlopeId closingSlope);

    [[nodiscard]] bool holds(std::int64_t frame) const {
        return frame >= firstFrame && frame < endFrame_ && frame > endFrame_ - slots_;
    }
    [[nodiscard]] const float* frame(int channel, std::int64_t frame) const {
        return holds(frame) ? coefficients_.data() + offsetOf(channel, frame) : silence_.data();
    }

    /// The slope over samples [block M, block M + M).
    [[nodiscard]] SlopeId slopeOfBlock(std::int64_t block) const {
        // Beyond the ring the nearest slope carries on.
        const std::int64_t oldest = std::max(firstFrame, endFrame_ - slots_ + 1);
        return oldest < endFrame_ ? closingSlopes_[slotOf(std::clamp(block - 1, oldest, endFrame_ - 1))] : 0;
    }
    [[nodiscard]] const Slope& slope(SlopeId id) const { return slopes_[id]; }

    /// Frames block - 1 .. block + 2, and the slopes of the three blocks that they share.
    struct Neighbourhood {
        std::array<const float*, 4> frames;
        std::array<const float*, 3> slopes;
    };
    [[nodiscard]] Neighbourhood around(int channel, std::int64_t block) const {
        const std::int64_t slot = endSlot_ - (endFrame_ - (block - 1)),
                           step = channels_ * std::int64_t{frameSize_};
        const auto values = [this](SlopeId id) { return slopes_[id].values.data(); };
        // The usual case, and a tenth of a narrow band's time less: all four are held, side by side.
        if (const std::int64_t first = slot < 0 ? slot + slots_ : slot;
            holds(block - 1) && block + 2 < endFrame_ && first + 3 < slots_) {
            const float* oldest = coefficients_.data() + first * step + channel * frameSize_;
            const SlopeId* ids = &closingSlopes_[first];
            return {{oldest, oldest + step, oldest + 2 * step, oldest + 3 * step},
                    {values(ids[0]), values(ids[1]), values(ids[2])}};
        }
        return {
            {frame(channel, block - 1), frame(channel, block), frame(channel, block + 1),
             frame(channel, block + 2)},
            {values(slopeOfBlock(block)), values(slopeOfBlock(block + 1)), values(slopeOfBlock(block + 2))}};
    }

    [[nodiscard]] int channels() const { return channels_; }
    [[nodiscard]] int frameSize() const { return frameSize_; }
    [[nodiscard]] std::int64_t endFrame() const { return endFrame_; }

private:
    static constexpr std::int64_t firstFrame = -1;

    /// Leaves the elements of a vector that grows unwritten.
    struct UntouchedAllocator : AlignedAllocator<float> {
        template <typename>
        struct rebind { // NOLINT(readability-identifier-naming)
            using other = UntouchedAllocator;
        };
        static void construct(float* /*element*/) {}
    };

    /// For a frame that is held, or the next.
    [[nodiscard]] std::int64_t slotOf(std::int64_t frame) const {
        const std::int64_t slot = endSlot_ - (endFrame_ - frame);
        return slot < 0 ? slot + slots_ : slot;
    }
    [[nodiscard]] std::int64_t offsetOf(int channel, std::int64_t frame) const {
        return (slotOf(frame) * channels_ + channel) * frameSize_;
    }

    int channels_ = 0, frameSize_ = 0;
    std::int64_t slots_ = 1, endFrame_ = firstFrame, endSlot_ = 0;
    std::int64_t wantedSlots_ = 1, committedSlots_ = 0;
    std::vector<float, UntouchedAllocator> coefficients_;
    AlignedVector<float> silence_;
    std::vector<SlopeId> closingSlopes_;
    std::vector<Slope> slopes_;
};

/// The block that holds `sample`, which may be negative.
constexpr std::int64_t blockOf(std::int64_t sample, int frameSize) {
    return sample / frameSize - (sample % frameSize < 0 ? 1 : 0);
}

} // namespace lapse::transform
