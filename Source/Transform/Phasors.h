#pragma once

#include "Transform/AlignedVector.h"

#include <complex>
#include <vector>

namespace lapse::transform {

/// exp(j (first + n step)) for n below `count`, by a recurrence that is good to 1e-11.
inline std::vector<std::complex<double>> phasors(double firstRadians, double stepRadians, int count) {
    std::vector<std::complex<double>> values(count);
    const double cosine = std::cos(stepRadians), sine = std::sin(stepRadians);
    std::complex<double> now = std::polar(1.0, firstRadians);
    for (std::complex<double>& value : values) {
        value = now;
        now = {now.real() * cosine - now.imag() * sine, now.real() * sine + now.imag() * cosine};
    }
    return values;
}

/// The same times `gain`, as a kernel reads them.
struct PhasorTable {
    PhasorTable() = default;
    PhasorTable(double firstRadians, double stepRadians, int count, double gain = 1)
        : cosines(count), sines(count) {
        const std::vector<std::complex<double>> values = phasors(firstRadians, stepRadians, count);
        for (int n = 0; n < count; ++n) {
            cosines[n] = static_cast<float>(gain * values[n].real());
            sines[n] = static_cast<float>(gain * values[n].imag());
        }
    }

    AlignedVector<float> cosines, sines;
};

} // namespace lapse::transform
