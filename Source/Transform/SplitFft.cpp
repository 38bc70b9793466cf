#include "Transform/SplitFft.h"

#include <numbers>

namespace lapse::transform {

SplitFft::SplitFft(int frameSize, Planning planning, InstructionSet set)
    : kernels_(&kernelsFor<TransformKernels>(set)), frameSize_(frameSize), fft_(frameSize, planning),
      twiddles_(-std::numbers::pi / frameSize, -std::numbers::pi / frameSize, roundUpToLanes(frameSize / 2)) {
}

void SplitFft::forward(Spectrum& spectrum) {
    fft_.run();
    kernels_->untangle(reinterpret_cast<const float*>(fft_.output().data()),
                       {twiddles_.cosines.data(), twiddles_.sines.data()}, spectrum.real.data(),
                       spectrum.imag.data(), frameSize_);
}

std::span<const float> SplitFft::inverse(const Spectrum& spectrum, float gain) {
    kernels_->tangle(spectrum.real.data(), spectrum.imag.data(), gain,
                     {twiddles_.cosines.data(), twiddles_.sines.data()}, input().data(), frameSize_);
    fft_.run();
    return {reinterpret_cast<const float*>(fft_.output().data()), 2 * fft_.output().size()};
}

} // namespace lapse::transform
