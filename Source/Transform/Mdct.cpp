#include "Transform/Mdct.h"

#include "Transform/Phasors.h"

#include <numbers>

namespace lapse::transform {

Mdct::Mdct(int frameSize, Planning planning) : frameSize_(frameSize), fft_(frameSize / 2, planning) {
    // exp(-j pi (n + 1/8) / M) serves before and after the FFT, each time with half of sqrt(2/M).
    const double step = -std::numbers::pi / frameSize, scale = std::pow(2.0 / frameSize, 0.25);
    for (const std::complex<double>& twiddle : phasors(step / 8, step, frameSize / 2)) {
        cosines_.push_back(static_cast<float>(scale * twiddle.real()));
        sines_.push_back(static_cast<float>(scale * twiddle.imag()));
    }
}

void Mdct::fold(const float* __restrict block, const float* __restrict slope, float* __restrict closing,
                float* __restrict opening) const {
    const int half = frameSize_ / 2, last = frameSize_ - 1;
    for (int n = 0; n < half; ++n) {
        opening[n] = slope[n] * block[n] - slope[last - n] * block[last - n];
        closing[half - 1 - n] = -slope[last - n] * block[n] - slope[n] * block[last - n];
    }
}

void Mdct::unfold(const float* __restrict closing, const float* __restrict opening,
                  const float* __restrict slope, float* __restrict block) const {
    const int half = frameSize_ / 2, last = frameSize_ - 1;
    for (int n = 0; n < half; ++n)
        block[n] = slope[n] * opening[n] - slope[last - n] * closing[half - 1 - n];
    for (int n = 0; n < half; ++n)
        block[half + n] = -slope[half + n] * opening[half - 1 - n] - slope[half - 1 - n] * closing[n];
}

void Mdct::transform(const float* input, float* output) {
    const int half = frameSize_ / 2, last = frameSize_ - 1;
    const float* __restrict cosines = cosines_.data();
    const float* __restrict sines = sines_.data();

    auto* __restrict packed = reinterpret_cast<float*>(fft_.input().data());
    for (int n = 0; n < half; ++n) {
        const float real = input[2 * n], imag = input[last - 2 * n];
        packed[2 * n] = real * cosines[n] - imag * sines[n];
        packed[2 * n + 1] = real * sines[n] + imag * cosines[n];
    }
    fft_.run();
    const auto* __restrict bins = reinterpret_cast<const float*>(fft_.output().data());
    for (int k = 0; k < half; ++k) {
        const int mirror = half - 1 - k;
        output[2 * k] = bins[2 * k] * cosines[k] - bins[2 * k + 1] * sines[k];
        output[2 * k + 1] = -bins[2 * mirror] * sines[mirror] - bins[2 * mirror + 1] * cosines[mirror];
    }
}

} // namespace lapse::transform
