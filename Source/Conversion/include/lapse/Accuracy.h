#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>

namespace lapse {

/// What the direct converter achieves with a given m_tot, for frames on the MDCT grid.
struct Accuracy {
    std::array<int, 3> taps{}; ///< m0, m+, m-: the split with the highest `snrDb`
    double snrDb = 0;          ///< expected on white noise: (29) with h+ and h- weighed by 1/2
    double paperSnrDb = 0;     ///< (29) as the paper prints it, which is up to 3 dB lower
};

/// Predicts the converter's SNR for a pair of windows of 2M samples each.
class AccuracyModel {
public:
    /// Throws std::invalid_argument, with the reason, for windows that a Converter refuses.
    AccuracyModel(std::span<const float> mdctWindow, std::span<const float> dftWindow);

    /// More than 3M taps count as 3M. Single precision ends the figures at about 135 dB.
    [[nodiscard]] Accuracy predict(int totalTaps) const;

    /// The least m_tot, up to `mostTaps`, whose `snrDb` reaches the target.
    [[nodiscard]] std::optional<int> fewestTapsFor(double targetSnrDb, int mostTaps) const;

private:
    struct State;
    std::shared_ptr<const State> state_;
};

} // namespace lapse
