// Each pass against a scalar loop. These need no FFTW, so that `./run arm` can cross-compile them.

#include "Transform/Definitions.h"
#include "Transform/InstructionSets.h"
#include "Transform/TransformKernels.h"

#include <catch2/catch.hpp>

namespace lapse::transform {
namespace {

using definitions::Complex;
using definitions::Snr;
using definitions::whiteNoise;

constexpr double passRoundingDb = 130;

/// Random inputs, and outputs that start as NaN, all of exactly the promised size.
struct PassFixture {
    PassFixture(InstructionSet set, int frameSize)
        : kernels(kernelsFor<TransformKernels>(set)), size(frameSize) {}

    const TransformKernels& kernels;
    int size, half = size / 2;
    std::vector<float> first = whiteNoise(size, 1), second = whiteNoise(size, 2);
    std::vector<float> cosines = whiteNoise(half, 3), sines = whiteNoise(half, 4);
    std::vector<float> output = std::vector<float>(size, NAN);

    [[nodiscard]] Complex twiddle(int n) const { return {cosines[n], sines[n]}; }
};

Complex packedValue(const std::vector<float>& packed, int n) {
    return {packed[2 * n], packed[2 * n + 1]};
}

template <typename Compare>
void checkPass(Compare compare) {
    for (const InstructionSet set : runnableInstructionSets()) {
        for (const int size : {32, 36, 48, 80, 144, 1024}) {
            CAPTURE(set, size);
            PassFixture fixture(set, size);
            Snr snr;
            compare(fixture, snr);
            CHECK(snr.db() > passRoundingDb);
        }
    }
}

TEST_CASE("The folding kernel equals a scalar loop") {
    checkPass([](PassFixture& f, Snr& snr) {
        const std::vector<float>&block = f.first, &slope = f.second;
        f.kernels.fold(block.data(), slope.data(), f.output.data(), &f.output[f.half], f.size);
        for (int n = 0, m = f.size - 1; n < f.half; ++n, --m) {
            snr.add(f.output[f.half + n], slope[n] * block[n] - slope[m] * block[m]);
            snr.add(f.output[f.half - 1 - n], -slope[m] * block[n] - slope[n] * block[m]);
        }
    });
}

TEST_CASE("The unfolding kernel equals a scalar loop") {
    checkPass([](PassFixture& f, Snr& snr) {
        const float *closing = f.first.data(), *opening = closing + f.half, *slope = f.second.data();
        f.kernels.unfold(closing, opening, slope, f.output.data(), f.size);
        for (int n = 0, m = f.size - 1; n < f.half; ++n, --m) {
            snr.add(f.output[n], slope[n] * opening[n] - slope[m] * closing[f.half - 1 - n]);
            snr.add(f.output[m], -slope[m] * opening[n] - slope[n] * closing[f.half - 1 - n]);
        }
    });
}

TEST_CASE("The DCT's twiddle kernels equal scalar loops") {
    checkPass([](PassFixture& f, Snr& snr) {
        f.kernels.packForDct(f.first.data(), {f.cosines.data(), f.sines.data()}, f.output.data(), f.size);
        for (int n = 0; n < f.half; ++n)
            snr.add(packedValue(f.output, n),
                    Complex(f.first[2 * n], f.first[f.size - 1 - 2 * n]) * f.twiddle(n));
    });
    checkPass([](PassFixture& f, Snr& snr) {
        f.kernels.unpackFromDct(f.first.data(), {f.cosines.data(), f.sines.data()}, f.output.data(), f.size);
        for (int k = 0; k < f.half; ++k)
            snr.add({f.output[2 * k], -f.output[f.size - 1 - 2 * k]}, packedValue(f.first, k) * f.twiddle(k));
    });
}

TEST_CASE("The real FFT's kernels equal a scalar loop, and undo each other") {
    checkPass([](PassFixture& f, Snr& snr) {
        const auto root = [&f](int k) { return std::polar(1.0, -definitions::pi * k / f.size); };
        std::vector<float> cosines, sines, real(f.size + 1, NAN), imag = real;
        for (int k = 1; k <= (f.half + 15) / 16 * 16; ++k) {
            cosines.push_back(static_cast<float>(root(k).real()));
            sines.push_back(static_cast<float>(root(k).imag()));
        }
        const Twiddles twiddles{cosines.data(), sines.data()};
        const std::vector<float> packed = whiteNoise(2 * f.size, 5);
        const auto at = [&](int k) { return packedValue(packed, k % f.size); };

        f.kernels.untangle(packed.data(), twiddles, real.data(), imag.data(), f.size);
        for (int k = 0; k <= f.size; ++k) {
            const Complex mirrored = std::conj(at(f.size - k));
            snr.add({real[k], imag[k]},
                    (at(k) + mirrored) / 2.0 + root(k) * (at(k) - mirrored) / Complex(0, 2));
        }
        std::vector<float> backward(packed.size(), NAN);
        f.kernels.tangle(real.data(), imag.data(), 0.5F, twiddles, backward.data(), f.size);
        for (int k = 0; k < f.size; ++k)
            snr.add(packedValue(backward, k), at(f.size - k));
    });
}

TEST_CASE("The windowing kernel equals a scalar loop, and stops at its count") {
    checkPass([](PassFixture& f, Snr& snr) {
        f.kernels.multiply(&f.first[1], f.second.data(), f.output.data(), f.size - 1);
        for (int n = 0; n < f.size - 1; ++n)
            snr.add(f.output[n], f.first[n + 1] * f.second[n]);
        CHECK(std::isnan(f.output.back()));
    });
}

} // namespace
} // namespace lapse::transform
