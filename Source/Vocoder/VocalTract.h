#pragma once

#include <array>
#include <span>

namespace lapse::vocoder {

inline constexpr float nepersPerDecibel = 0.11512925F;

struct LevelPoint {
    float hz = 0;
    float levelNepers = 0;
};

/// Four resonances over a sloping source, fitted to the levels of a voice's harmonics. It tells how
/// the spectrum runs between them, where a formant's top may lie.
class VocalTract {
public:
    /// `harmonics` are in rising order.
    void fit(std::span<const LevelPoint> harmonics);

    /// Fades to zero as the fit gets worse, so that a sound which is no voice is given no formants.
    [[nodiscard]] float levelAt(float hz) const;

    /// From 1 for a close fit to 0.
    [[nodiscard]] float trust() const { return trust_; }

private:
    static constexpr int formants = 4;

    /// Returns the mean square error before the step.
    float improve(std::span<const LevelPoint> harmonics, float leastHalfWidthHz);
    void setWidths(float leastHalfWidthHz);
    [[nodiscard]] float resonancesAt(float hz) const;

    std::array<float, formants> centresHz_{}, halfWidthsHz_{};
    float wideningNepers_ = 0, levelNepers_ = 0, slope_ = 0;
    float topHz_ = 0, sparseness_ = 0, trust_ = 0;
};

} // namespace lapse::vocoder
