#include <lapse/Windows.h>

#include "Transform/Phasors.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <stdexcept>

namespace lapse {
namespace {

using std::numbers::pi;

double besselI0(double x) {
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-12 * sum; ++k) {
        term *= x * x / (4 * k * k);
        sum += term;
    }
    return sum;
}

template <typename Shape>
std::vector<float> mirrored(int frameSize, Shape valueAt) {
    if (frameSize < 1)
        throw std::invalid_argument("a window needs a frame size of 1 or more");
    std::vector<float> window(2 * static_cast<std::size_t>(frameSize));
    const auto angles = transform::phasors(pi / (4 * frameSize), pi / (2 * frameSize), frameSize);
    for (int n = 0; n < frameSize; ++n)
        window[n] = window[2 * frameSize - 1 - n] = static_cast<float>(valueAt(n, angles[n].imag()));
    return window;
}

// The root of the running sum of a Kaiser window of M + 1 points.
std::vector<float> kaiserBesselDerived(int frameSize, double alpha) {
    std::vector<double> sums(std::max(0, frameSize) + 1);
    for (int n = 0; n <= frameSize / 2 && frameSize > 0; ++n) {
        const double x = 2.0 * n / frameSize - 1;
        sums[n] = sums[frameSize - n] = besselI0(pi * alpha * std::sqrt(1 - x * x));
    }
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    return mirrored(frameSize, [&](int n, double /*sine*/) { return std::sqrt(sums[n] / sums.back()); });
}

} // namespace

std::vector<float> makeWindow(MdctWindow window, int frameSize) {
    switch (window) {
    case MdctWindow::kbd:
        return kaiserBesselDerived(frameSize, 4);
    case MdctWindow::kbd6:
        return kaiserBesselDerived(frameSize, 6);
    case MdctWindow::sine:
        return mirrored(frameSize, [](int /*n*/, double sine) { return sine; });
    case MdctWindow::vorbis:
        return mirrored(frameSize, [](int /*n*/, double sine) { return std::sin(pi / 2 * sine * sine); });
    }
    throw std::invalid_argument("there is no such MDCT window");
}

std::vector<float> makeWindow(DftWindow window, int frameSize) {
    // a0 - a1 cos x + a2 cos 2x - a3 cos 3x, in the order of DftWindow.
    constexpr std::array<std::array<double, 4>, dftWindowNames.size()> cosineSums{
        {{0.5, 0.5}, {0.54, 0.46}, {0.42, 0.5, 0.08}, {0.35875, 0.48829, 0.14128, 0.01168}, {1}}};
    if (static_cast<std::size_t>(window) >= cosineSums.size())
        throw std::invalid_argument("there is no such DFT window");
    const auto& a = cosineSums[static_cast<std::size_t>(window)];
    return mirrored(frameSize, [&a](int /*n*/, double sine) {
        const double c = 1 - 2 * sine * sine;
        return a[0] - a[1] * c + a[2] * (2 * c * c - 1) - a[3] * c * (4 * c * c - 3);
    });
}

} // namespace lapse
