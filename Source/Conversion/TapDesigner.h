#pragma once

#include "Conversion/TapAllocation.h"
#include "Transform/Mdct.h"

#include <array>
#include <span>

namespace lapse::conversion {

/// The slopes of blocks t .. t+2, which are those that a DFT window can touch.
using BlockSlopes = std::array<const float*, 3>;

/// Taps l = 0 .. M-1 of each filter; those for l < 0 follow by symmetry (26).
/// Off the grid the filters are h(-1), h(0), h(1), h(2). On it they are h+, h0, h- and nothing (27).
using Filters = std::array<std::vector<std::complex<float>>, filterCount>;

/// Works out the taps. Only the constructor allocates.
class TapDesigner {
public:
    explicit TapDesigner(int frameSize);

    /// For the DFT frame that starts `offsetSamples` into block t.
    const Filters& design(const BlockSlopes& slopes, std::span<const float> dftWindow, int offsetSamples);

    /// Of the last design.
    [[nodiscard]] const TapEnergies& energies() const { return energies_; }

private:
    void transformBlocks(const BlockSlopes& slopes);

    transform::Mdct mdct_;
    transform::AlignedVector<float> blocks_, frames_;
    Filters filters_;
    TapEnergies energies_;
};

} // namespace lapse::conversion
