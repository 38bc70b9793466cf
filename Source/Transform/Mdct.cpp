#include "Transform/Mdct.h"

#include <numbers>

namespace lapse::transform {

Mdct::Mdct(int frameSize, Planning planning, InstructionSet set)
    : kernels_(&kernelsFor<TransformKernels>(set)), frameSize_(frameSize), fft_(frameSize / 2, planning),
      // exp(-j pi (n + 1/8) / M) serves before and after the FFT, each time with half of sqrt(2/M).
      twiddles_(-std::numbers::pi / (8 * frameSize), -std::numbers::pi / frameSize, frameSize / 2,
                std::pow(2.0 / frameSize, 0.25)) {}

void Mdct::fold(const float* block, const float* slope, float* closing, float* opening) const {
    kernels_->fold(block, slope, closing, opening, frameSize_);
}

void Mdct::unfold(const float* closing, const float* opening, const float* slope, float* block) const {
    kernels_->unfold(closing, opening, slope, block, frameSize_);
}

void Mdct::transform(const float* input, float* output) {
    const Twiddles twiddles{twiddles_.cosines.data(), twiddles_.sines.data()};
    kernels_->packForDct(input, twiddles, reinterpret_cast<float*>(fft_.input().data()), frameSize_);
    fft_.run();
    kernels_->unpackFromDct(reinterpret_cast<const float*>(fft_.output().data()), twiddles, output,
                            frameSize_);
}

} // namespace lapse::transform
