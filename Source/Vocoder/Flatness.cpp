#include "Vocoder/Flatness.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {

void Flatness::prepare(int cells) {
    magnitudeSums_.resize(cells);
    powerSums_.resize(cells);
    flatness_.resize(cells);
}

std::span<const float> Flatness::measure(const PhaseTracker& frame) {
    constexpr int reachCells = 6; // on each side, under a triangle
    const auto cells = static_cast<int>(flatness_.size());
    for (int cell = 0; cell < cells; ++cell) {
        float magnitude = 0, power = 0;
        for (int bin = cell * binsPerCell; bin < (cell + 1) * binsPerCell; ++bin) {
            magnitude += frame.magnitudes()[bin];
            power += frame.power()[bin];
        }
        magnitudeSums_[cell] = magnitude;
        powerSums_[cell] = power;
    }
    for (int cell = 0; cell < cells; ++cell) {
        float magnitude = 0, power = 0, bins = 0;
        for (int near = std::max(0, cell - reachCells); near <= std::min(cells - 1, cell + reachCells);
             ++near) {
            const auto weight = static_cast<float>(reachCells + 1 - std::abs(near - cell));
            magnitude += weight * magnitudeSums_[near];
            power += weight * powerSums_[near];
            bins += weight * static_cast<float>(binsPerCell);
        }
        flatness_[cell] = power > 0 ? magnitude / bins * (magnitude / power) : 1;
    }
    return flatness_;
}

} // namespace lapse::vocoder
