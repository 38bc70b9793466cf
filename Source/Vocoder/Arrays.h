#pragma once

#include "Transform/Spectrum.h"
#include "Vocoder/BinKernels.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace lapse::vocoder {

using Floats = transform::AlignedVector<float>;
using Spectra = std::vector<transform::Spectrum>; ///< one for each channel

inline Bins binsOf(const transform::Spectrum& spectrum) {
    return {spectrum.real.data(), spectrum.imag.data()};
}

/// A value for each bin, with a vector of zeros on each side for the neighbours of the end bins.
class MarginedFloats {
public:
    explicit MarginedFloats(int paddedBins = 0) : values_(paddedBins + 2 * transform::widestLanes) {}

    [[nodiscard]] float* data() { return values_.data() + transform::widestLanes; }
    [[nodiscard]] const float* data() const { return values_.data() + transform::widestLanes; }
    void clear() { std::ranges::fill(values_, 0.0F); }

private:
    Floats values_;
};

/// Takes off whole turns, which leaves -1/2 to 1/2.
template <typename Real>
float wrapped(Real turns) {
    // Adding and taking away this number rounds, in a way that the compiler can vectorise.
    constexpr Real large = Real{1.5} / std::numeric_limits<Real>::epsilon();
    return static_cast<float>(turns - ((turns + large) - large));
}

/// 0 at `zeroAt`, 1 at `oneAt`, and level beyond them.
inline float ramp(float value, float zeroAt, float oneAt) {
    return std::clamp((value - zeroAt) / (oneAt - zeroAt), 0.0F, 1.0F);
}

} // namespace lapse::vocoder
