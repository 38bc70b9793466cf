#pragma once

#include "Transform/Spectrum.h"

#include <cmath>
#include <optional>

namespace lapse::conversion {

/// The powers of exact spectra and of the converter's error in them, over any number of frames.
struct ErrorSum {
    double signal = 0, error = 0;

    void add(const transform::Spectrum& converted, const transform::Spectrum& exact, double scale = 1) {
        const auto power = [scale](double real, double imag) { return scale * (real * real + imag * imag); };
        for (int bin = 0; bin < exact.bins; ++bin) {
            signal += power(exact.real[bin], exact.imag[bin]);
            error += power(exact.real[bin] - converted.real[bin], exact.imag[bin] - converted.imag[bin]);
        }
    }

    ErrorSum& operator+=(const ErrorSum& other) {
        signal += other.signal;
        error += other.error;
        return *this;
    }

    /// Empty if there was no signal, or no error.
    [[nodiscard]] std::optional<double> snrDb() const {
        return signal > 0 && error > 0 ? std::optional(10 * std::log10(signal / error)) : std::nullopt;
    }
};

} // namespace lapse::conversion
