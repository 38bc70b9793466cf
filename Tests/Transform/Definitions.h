#pragma once

// The transforms as they are defined, summed term by term in double precision. Nothing here calls Lapse.

#include <cmath>
#include <complex>
#include <cstdint>
#include <numbers>
#include <random>
#include <span>
#include <vector>

namespace lapse::definitions {

using Complex = std::complex<double>;
using std::numbers::pi;

inline std::vector<float> whiteNoise(std::size_t count, unsigned seed) {
    std::mt19937 random(seed);
    std::vector<float> values(count);
    for (float& value : values)
        value = static_cast<float>(static_cast<double>(random()) / 2147483648.0 - 1);
    return values;
}

/// The `count` samples from `start`, with silence beyond the signal.
inline std::vector<float> excerpt(std::span<const float> signal, std::int64_t start, int count) {
    std::vector<float> samples(count);
    for (int n = 0; n < count; ++n)
        samples[n] = start + n >= 0 && start + n < std::ssize(signal) ? signal[start + n] : 0;
    return samples;
}

/// sum_n w(n) x(n) exp(-j pi/M (n + shiftSamples) bin), for 2M samples and any real `bin`.
inline Complex dftBin(std::span<const float> samples, std::span<const float> window, double bin,
                      double shiftSamples = 0) {
    const double radiansPerSample = -2 * pi * bin / static_cast<double>(window.size());
    const double stepCosine = std::cos(radiansPerSample), stepSine = std::sin(radiansPerSample);
    double real = 0, imag = 0;
    for (std::size_t n = window.size(); n-- > 0;) { // Horner's rule
        const double turnedReal = real * stepCosine - imag * stepSine;
        imag = real * stepSine + imag * stepCosine;
        real = turnedReal + double{window[n]} * samples[n];
    }
    return Complex(real, imag) * std::polar(1.0, radiansPerSample * shiftSamples);
}

/// Coefficient l of the MDCT in the real part, and of minus the MDST in the imaginary part.
inline Complex mcltBin(std::span<const float> samples, std::span<const float> window, int l) {
    const double size = static_cast<double>(window.size()) / 2;
    return std::sqrt(2 / size) * dftBin(samples, window, l + 0.5, 0.5 + size / 2);
}

/// Sums signal and error over as many values as it is given.
class Snr {
public:
    void add(Complex actual, Complex expected) {
        signal_ += std::norm(expected);
        error_ += std::norm(actual - expected);
    }

    /// NaN, which fails every comparison, if nothing but silence was added.
    [[nodiscard]] double db() const { return 10 * std::log10(signal_ / error_); }

private:
    double signal_ = 0, error_ = 0;
};

} // namespace lapse::definitions
