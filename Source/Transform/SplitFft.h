#pragma once

#include "Transform/Fft.h"
#include "Transform/Phasors.h"
#include "Transform/Spectrum.h"
#include "Transform/TransformKernels.h"

namespace lapse::transform {

/// The unscaled DFT between 2M real samples and a Spectrum of M + 1 bins. A complex FFT of M points and
/// one vector pass are quicker than FFTW's real transforms, whose last pass is scalar.
class SplitFft {
public:
    /// `frameSize` is M: even, and 32 or more.
    explicit SplitFft(int frameSize, Planning planning = Planning::repeatable,
                      InstructionSet set = bestInstructionSet());

    /// Where the samples for `forward` go. Either transform overwrites them.
    [[nodiscard]] std::span<float> input() {
        return {reinterpret_cast<float*>(fft_.input().data()), 2 * fft_.input().size()};
    }

    void forward(Spectrum& spectrum);

    /// The samples stay valid until the next transform. A `gain` of 1 / 2M undoes `forward`.
    std::span<const float> inverse(const Spectrum& spectrum, float gain);

private:
    const TransformKernels* kernels_;
    int frameSize_;
    ComplexFft fft_;
    PhasorTable twiddles_;
};

} // namespace lapse::transform
