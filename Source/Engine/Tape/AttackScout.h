#pragma once

#include <lapse/MdctSource.h>

#include <array>
#include <vector>

namespace lapse::engine {

/// The onset detector needs samples, which a decoder's frames do not give. This tells the few blocks
/// that are worth an IMDCT: those around short blocks, and around a jump in the energy of a band.
class AttackScout {
public:
    AttackScout(int frameSize, double sampleRateHz);

    /// Takes the next frame, and returns whether to examine the block `lagBlocks()` before its first.
    bool isWorthExamining(std::span<const MdctFrame> channels);

    /// The detector must hear what leads up to an attack.
    [[nodiscard]] int lagBlocks() const { return lagBlocks_; }

private:
    using Energies = std::array<float, 3>;

    [[nodiscard]] Energies energiesOf(std::span<const MdctFrame> channels) const;

    int lagBlocks_;
    int blocksLeft_ = 0;
    std::vector<float> differenceGains_;
    Energies lastEnergies_{};
};

} // namespace lapse::engine
