#pragma once

#include "Transform/FrameRing.h"
#include "Transform/Mdct.h"

#include <optional>

namespace lapse::transform {

/// The streaming IMDCT: gives back any block of the audio in a ring. It keeps its latest transforms
/// and blocks, so moving on by one block costs one of each.
class Synthesiser {
public:
    Synthesiser(int channels, int frameSize, Planning planning = Planning::repeatable,
                InstructionSet set = bestInstructionSet());

    /// Must follow a reset of the ring.
    void reset();

    /// Samples [index M, index M + M). They stay valid until a block four or more away is asked for.
    const float* block(const FrameRing& ring, int channel, std::int64_t index);

private:
    static constexpr int keptPerChannel = 4;

    struct Kept {
        std::optional<std::int64_t> index;
        AlignedVector<float> values;
    };

    static Kept& placeOf(std::vector<Kept>& kept, int channel, std::int64_t index);
    const float* folded(const FrameRing& ring, int channel, std::int64_t frame);

    Mdct mdct_;
    std::vector<Kept> frames_, blocks_;
};

} // namespace lapse::transform
