#include "Transform/Synthesiser.h"

namespace lapse::transform {

Synthesiser::Synthesiser(int channels, int frameSize, Planning planning, InstructionSet set)
    : mdct_(frameSize, planning, set),
      frames_(channels * keptPerChannel, {{}, AlignedVector<float>(frameSize)}), blocks_(frames_) {}

void Synthesiser::reset() {
    for (auto* list : {&frames_, &blocks_})
        for (Kept& kept : *list)
            kept.index.reset();
}

const float* Synthesiser::block(const FrameRing& ring, int channel, std::int64_t index) {
    Kept& kept = placeOf(blocks_, channel, index);
    if (kept.index != index) {
        const float* closing = folded(ring, channel, index - 1);
        const float* opening = folded(ring, channel, index) + mdct_.frameSize() / 2;
        mdct_.unfold(closing, opening, ring.slope(ring.slopeOfBlock(index)).values.data(),
                     kept.values.data());
        kept.index = ring.holds(index) ? std::optional(index) : std::nullopt;
    }
    return kept.values.data();
}

const float* Synthesiser::folded(const FrameRing& ring, int channel, std::int64_t frame) {
    Kept& kept = placeOf(frames_, channel, frame);
    if (kept.index != frame) {
        mdct_.transform(ring.frame(channel, frame), kept.values.data());
        kept.index = ring.holds(frame) ? std::optional(frame) : std::nullopt;
    }
    return kept.values.data();
}

Synthesiser::Kept& Synthesiser::placeOf(std::vector<Kept>& kept, int channel, std::int64_t index) {
    return kept[channel * keptPerChannel + static_cast<std::uint64_t>(index) % keptPerChannel];
}

} // namespace lapse::transform
