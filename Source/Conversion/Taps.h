#pragma once

#include <array>
#include <complex>
#include <vector>

namespace lapse::conversion {

/// A DFT frame draws on MDCT frames t-1 .. t+2, through one filter each.
inline constexpr int filterCount = 4;
using TapCounts = std::array<int, filterCount>;

/// The filters for one DFT frame.
struct Taps {
    /// Taps l = 0, 1 ... of each; h(-l - 1) is the conjugate of h(l), by (10).
    /// Off the grid they are h(-1), h(0), h(1) and h(2). On it they are h+, h0, h- and nothing (27).
    std::array<std::vector<std::complex<float>>, filterCount> filters;
    bool onGrid = false;
    bool symmetric = false; ///< on the grid with symmetric windows, so that (26) holds

    /// Of a filter's input on white noise of unit variance: X+ and X- are means of two frames.
    [[nodiscard]] double inputVariance(int filter) const { return onGrid && filter != 1 ? 0.5 : 1; }

    [[nodiscard]] double energy(int filter, int l) const {
        const double real = filters[filter][l].real(), imag = filters[filter][l].imag();
        return real * real + imag * imag;
    }
};

} // namespace lapse::conversion
