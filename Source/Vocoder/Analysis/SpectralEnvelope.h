#pragma once

#include "Vocoder/Analysis/AllPoleFit.h"

#include <vector>

namespace lapse::vocoder {

/// The curve that a frame's harmonics lie on, with a value for each of bins 0 to M.
struct SpectralEnvelope {
    explicit SpectralEnvelope(int frameSize = 0) : levelsNepers(frameSize + 1), shares(frameSize + 1) {}

    std::vector<float> levelsNepers; ///< only their differences mean anything
    std::vector<float> shares; ///< how far a bin follows the curve: 0 below the voice and around a whistle
};

/// Finds the peaks that may be harmonics, and draws a smooth curve through them. It needs no pitch, and
/// keeps nothing from one frame to the next.
class EnvelopeFinder {
public:
    EnvelopeFinder(int frameSize, double sampleRateHz);

    /// `power` is |Z|^2 of bins 0 to M, or more. Never allocates.
    void find(std::span<const float> power, SpectralEnvelope& envelope);

private:
    void findPeaks(std::span<const float> power, float floorPower);
    void keepHarmonics();
    void measureLevels(std::span<const float> power, float floorPower);
    [[nodiscard]] float broadness() const;
    void setAsideWhistles(std::span<float> shares);
    void interpolate(std::span<float> levelsNepers) const;

    /// Where the band of a point begins, and that of the one before it ends.
    [[nodiscard]] float edgeHz(std::size_t point) const;
    [[nodiscard]] int firstBinFrom(float hz) const;

    int bins_;
    float binHz_;
    std::vector<int> peakBins_;
    std::vector<LevelPoint> points_;
    AllPoleFit resonances_;
};

} // namespace lapse::vocoder
