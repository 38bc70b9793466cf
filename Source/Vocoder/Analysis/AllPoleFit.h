#pragma once

#include <array>
#include <span>

namespace lapse::vocoder {

struct LevelPoint {
    float hz = 0;
    float levelNepers = 0;
};

/// Four resonances, 1 / |A|, fitted to the levels of a voice's harmonics. They show the top of a formant
/// that lies between two harmonics, which interpolation would cut off.
class AllPoleFit {
public:
    static constexpr float topHz = 3800;

    AllPoleFit();

    /// `harmonics` are in rising order.
    void fit(std::span<const LevelPoint> harmonics);

    /// Constant above `topHz`. It fades to zero as the fit gets worse, so that other sounds get no
    /// resonances.
    [[nodiscard]] float levelNepersAt(float hz) const { return valueAt(levelsNepers_, hz); }

private:
    static constexpr int order = 8, gridPoints = 128;
    static constexpr float stepHz = topHz / gridPoints;
    using Grid = std::array<float, gridPoints>;

    static float hzOf(int point) { return (static_cast<float>(point) + 0.5F) * stepHz; }
    static float valueAt(const Grid& grid, float hz);
    [[nodiscard]] float modelNepersAt(float hz) const;
    [[nodiscard]] float errorNepersAt(std::span<const LevelPoint> harmonics) const;
    [[nodiscard]] Grid powerThrough(std::span<const LevelPoint> harmonics) const;
    void predict(const Grid& power);

    std::array<Grid, order + 1> cosines_{}, sines_{};
    Grid inversePower_{}; ///< |A|^2
    Grid levelsNepers_{};
};

} // namespace lapse::vocoder
