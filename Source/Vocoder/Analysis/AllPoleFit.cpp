#include "Vocoder/Analysis/AllPoleFit.h"

#include "Vocoder/Analysis/Nepers.h"
#include "Vocoder/Arrays.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace lapse::vocoder {
namespace {

constexpr int fewestHarmonics = 3, trialPasses = 3, passes = 12;

// The fit is judged below this, since a fifth resonance bends the spectrum above it.
constexpr float judgedHz = 3300;
constexpr float trustedErrorNepers = 1 * nepersPerDecibel, worthlessErrorNepers = 2 * nepersPerDecibel;

// These keep a resonance's height finite.
constexpr double whiteNoiseShare = 1e-6, addedHalfWidthHz = 3;

} // namespace

AllPoleFit::AllPoleFit() {
    for (int lag = 0; lag <= order; ++lag) {
        for (int point = 0; point < gridPoints; ++point) {
            const double radians = std::numbers::pi * lag * hzOf(point) / topHz;
            cosines_[lag][point] = static_cast<float>(std::cos(radians));
            sines_[lag][point] = static_cast<float>(std::sin(radians));
        }
    }
}

// Each pass corrects the model to run through the harmonics, and fits the poles to that by linear prediction.
void AllPoleFit::fit(std::span<const LevelPoint> harmonics) {
    const auto countBelow = [harmonics](float hz) {
        return static_cast<std::size_t>(std::ranges::lower_bound(harmonics, hz, {}, &LevelPoint::hz) -
                                        harmonics.begin());
    };
    const std::span judged = harmonics.first(countBelow(judgedHz));
    levelsNepers_.fill(0);
    if (judged.size() < fewestHarmonics)
        return;
    inversePower_.fill(1);
    for (int pass = 1; pass <= passes; ++pass) {
        predict(powerThrough(harmonics.first(std::min(countBelow(topHz) + 1, harmonics.size()))));
        // Most sounds never come close, and the remaining passes are the greater part of the cost.
        if (pass == trialPasses && errorNepersAt(judged) > 1.5F * worthlessErrorNepers)
            return;
    }
    if (const float trust = ramp(errorNepersAt(judged), worthlessErrorNepers, trustedErrorNepers); trust > 0)
        for (int point = 0; point < gridPoints; ++point)
            levelsNepers_[point] = trust * modelNepersAt(hzOf(point));
}

// The standard deviation of the error, since the model has no gain of its own.
float AllPoleFit::errorNepersAt(std::span<const LevelPoint> harmonics) const {
    double sum = 0, squares = 0;
    for (const LevelPoint& harmonic : harmonics) {
        const double error = harmonic.levelNepers - modelNepersAt(harmonic.hz);
        sum += error;
        squares += error * error;
    }
    const auto count = static_cast<double>(harmonics.size());
    return static_cast<float>(std::sqrt(std::abs(squares - sum * sum / count) / count));
}

// The source falls by 1.5 dB an octave, which spares the poles some of a voice's slope.
float AllPoleFit::modelNepersAt(float hz) const {
    return -std::log(valueAt(inversePower_, hz) * std::sqrt(hz)) / 2;
}

// 1 / |A|^2, times its error at the harmonics, which is joined by straight lines in nepers.
AllPoleFit::Grid AllPoleFit::powerThrough(std::span<const LevelPoint> harmonics) const {
    const float loudestNepers = std::ranges::max(harmonics, {}, &LevelPoint::levelNepers).levelNepers;
    Grid values{};
    int point = 0;
    LevelPoint last;
    for (const LevelPoint& harmonic : harmonics) {
        const float error = harmonic.levelNepers - loudestNepers - modelNepersAt(harmonic.hz);
        const float slope = last.hz > 0 ? (error - last.levelNepers) / (harmonic.hz - last.hz) : 0;
        for (; point < gridPoints && hzOf(point) < harmonic.hz; ++point)
            values[point] = error + slope * (hzOf(point) - harmonic.hz);
        last = {harmonic.hz, error};
    }
    std::fill(values.begin() + point, values.end(), last.levelNepers);
    for (point = 0; point < gridPoints; ++point)
        values[point] = quickExp(2 * values[point]) / inversePower_[point];
    return values;
}

// The Levinson-Durbin recursion, on the autocorrelation that `power` has.
void AllPoleFit::predict(const Grid& power) {
    std::array<double, order + 1> lags{}, taps{1};
    for (int lag = 0; lag <= order; ++lag)
        lags[lag] = std::transform_reduce(power.begin(), power.end(), cosines_[lag].begin(), 0.0);
    double error = lags[0] * (1 + whiteNoiseShare);
    for (int size = 1; size <= order; ++size) {
        double reflection = 0;
        for (int tap = 0; tap < size; ++tap)
            reflection -= taps[tap] * lags[size - tap] / error;
        const auto before = taps;
        for (int tap = 1; tap <= size; ++tap)
            taps[tap] += reflection * before[size - tap];
        error *= 1 - reflection * reflection;
    }
    Grid real{}, imag{};
    for (int tap = 0; tap <= order; ++tap) {
        const auto weight =
            static_cast<float>(taps[tap] * std::exp(-std::numbers::pi * addedHalfWidthHz / topHz * tap));
        for (int point = 0; point < gridPoints; ++point) {
            real[point] += weight * cosines_[tap][point];
            imag[point] += weight * sines_[tap][point];
        }
    }
    for (int point = 0; point < gridPoints; ++point)
        inversePower_[point] = real[point] * real[point] + imag[point] * imag[point];
}

float AllPoleFit::valueAt(const Grid& grid, float hz) {
    const float place = std::clamp(hz * (1 / stepHz) - 0.5F, 0.0F, gridPoints - 1.0F);
    const int point = std::min(static_cast<int>(place), gridPoints - 2);
    return grid[point] + (place - static_cast<float>(point)) * (grid[point + 1] - grid[point]);
}

} // namespace lapse::vocoder
