#include "Conversion/Checks.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

namespace lapse::conversion {

int checkedFrameSize(std::span<const float> mdctWindow, std::span<const float> dftWindow) {
    using std::to_string;
    const std::size_t length = mdctWindow.size();
    constexpr std::size_t leastSize = 32, mostSize = 65536, sizeStep = 16;
    if (length < 2 * leastSize || length > 2 * mostSize || length % (2 * sizeStep) != 0)
        throw std::invalid_argument("the MDCT window needs 2M samples, with M a multiple of " +
                                    to_string(sizeStep) + " from " + to_string(leastSize) + " to " +
                                    to_string(mostSize) + ", but has " + to_string(length));
    if (dftWindow.size() != length)
        throw std::invalid_argument("the DFT window needs " + to_string(length) +
                                    " samples, like the MDCT window, but has " + to_string(dftWindow.size()));
    if (!std::ranges::all_of(dftWindow, [](float value) { return std::isfinite(value); }))
        throw std::invalid_argument("the DFT window has a sample that is not finite");

    constexpr float tolerance = 1e-5F;
    for (std::size_t n = 0; n < length / 2; ++n) {
        if (!(std::abs(mdctWindow[n] - mdctWindow[length - 1 - n]) <= tolerance))
            throw std::invalid_argument(
                "the MDCT window must be symmetric to reconstruct, and is not at sample " + to_string(n));
        const float power =
            mdctWindow[n] * mdctWindow[n] + mdctWindow[n + length / 2] * mdctWindow[n + length / 2];
        if (std::abs(power - 1) > tolerance)
            throw std::invalid_argument("the MDCT window does not reconstruct: w(n)^2 + w(n + M)^2 is " +
                                        to_string(power) + ", not 1, at n = " + to_string(n));
    }
    return static_cast<int>(length / 2);
}

void checkTaps(int totalTaps) {
    if (totalTaps < 1)
        throw std::invalid_argument("the number of taps must be 1 or more, not " + std::to_string(totalTaps));
}

} // namespace lapse::conversion
