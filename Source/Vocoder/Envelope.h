#pragma once

#include "Vocoder/VocalTract.h"

#include <vector>

namespace lapse::vocoder {

/// A spectral envelope through the peaks that are not in the shadow of a louder neighbour, which in
/// a voice leaves the harmonics. Straight lines would cut the top off a formant that lies between two
/// harmonics, so a vocal tract is fitted first and the lines join only what it leaves.
class Envelope {
public:
    void prepare(int mostPeaks);

    /// There is at least one peak, and they are in rising order.
    void fit(std::span<const LevelPoint> peaks);

    /// `cursor` starts at zero and remembers the place between calls with a rising `hz`.
    [[nodiscard]] float levelAt(float hz, std::size_t& cursor) const;

private:
    void keepUnshadowed(std::span<const LevelPoint> peaks, float shadowNepersPerHz);

    std::vector<LevelPoint> points_;
    VocalTract tract_;
};

} // namespace lapse::vocoder
