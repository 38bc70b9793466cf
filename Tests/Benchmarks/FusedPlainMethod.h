#pragma once

#include "BenchmarkKernels.h"
#include "Conversion/Method.h"
#include "Transform/Mdct.h"
#include "Transform/SplitFft.h"

namespace lapse::benchmarks {

/// The quickest plain method that we can make, as the baseline. Unlike the product's it takes only one
/// channel's full band, on the grid and in order. That lets one pass do the IMDCT's last twiddle, the
/// overlap-add and both windows. Its third frame is the first that is right.
class FusedPlainMethod final : public conversion::Method {
public:
    FusedPlainMethod(int frameSize, transform::InstructionSet set)
        : transformKernels_(transform::kernelsFor<transform::TransformKernels>(set)),
          kernels_(transform::kernelsFor<BenchmarkKernels>(set)), size_(frameSize),
          inverse_(frameSize / 2, transform::Planning::fastest),
          forward_(frameSize, transform::Planning::fastest, set),
          twiddles_(transform::dctTwiddles(frameSize)), closing_(frameSize / 2), block_(frameSize) {}

    void convert(const transform::FrameRing& ring, const conversion::Request& request,
                 transform::Spectrum& spectrum) override {
        const std::int64_t newest = request.startSample / size_ + 1;
        const transform::Twiddles twiddles{twiddles_.cosines.data(), twiddles_.sines.data()};
        transformKernels_.packForDct(ring.frame(request.channel, newest), twiddles,
                                     reinterpret_cast<float*>(inverse_.input().data()), size_);
        inverse_.run();
        kernels_.synthesise({reinterpret_cast<const float*>(inverse_.output().data()), twiddles,
                             ring.slope(ring.slopeOfBlock(newest)).values.data(), request.window.data(),
                             closing_.data(), block_.data(), forward_.input().data(), size_});
        forward_.forward(spectrum);
    }

private:
    const transform::TransformKernels& transformKernels_;
    const BenchmarkKernels& kernels_;
    int size_;
    transform::ComplexFft inverse_;
    transform::SplitFft forward_;
    transform::PhasorTable twiddles_;
    transform::AlignedVector<float> closing_, block_;
};

} // namespace lapse::benchmarks
