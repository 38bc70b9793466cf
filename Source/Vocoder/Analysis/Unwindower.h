#pragma once

#include "Transform/SplitFft.h"
#include "Transform/WindowBank.h"
#include "Vocoder/Arrays.h"

namespace lapse::vocoder {

/// Takes a spectrum back to its samples, and divides its window out of them. Toward the ends, where that
/// would raise the converter's error too far, they fade.
class Unwindower {
public:
    explicit Unwindower(int frameSize) : fft_(frameSize) {
        constexpr float leastWindow = 0.04F;
        for (std::size_t index = 0; index < gains_.size(); ++index)
            for (const float value : makeWindow(static_cast<DftWindow>(index), frameSize))
                gains_[index].push_back(1 / std::max(value, leastWindow));
    }

    void samplesOf(const transform::Spectrum& spectrum, DftWindow window, Floats& samples) {
        const auto count = static_cast<int>(samples.size());
        kernels_->multiply(fft_.inverse(spectrum, 1 / static_cast<float>(count)).data(),
                           gains_[static_cast<std::size_t>(window)].data(), samples.data(), count);
    }

private:
    const transform::TransformKernels* kernels_ = &transform::kernelsFor<transform::TransformKernels>();
    transform::SplitFft fft_;
    std::array<Floats, dftWindowNames.size()> gains_;
};

} // namespace lapse::vocoder
