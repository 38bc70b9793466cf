#include "Transform/Mdct.h"

#include <numbers>

namespace lapse::transform {

PhasorTable dctTwiddles(int frameSize) {
    const double stepRadians = -std::numbers::pi / frameSize;
    return {stepRadians / 8, stepRadians, frameSize / 2, std::pow(2.0 / frameSize, 0.25)};
}

Mdct::Mdct(int frameSize, Planning planning, InstructionSet set)
    : kernels_(&kernelsFor<TransformKernels>(set)), frameSize_(frameSize), fft_(frameSize / 2, planning),
      twiddles_(dctTwiddles(frameSize)) {}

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
