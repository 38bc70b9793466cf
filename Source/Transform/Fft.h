#pragma once

#include "Transform/AlignedVector.h"

#include <complex>
#include <cstdint>
#include <span>
#include <type_traits>

struct fftwf_plan_s;

namespace lapse::transform {

/// Measured plans differ from run to run, and so do their rounding errors. Renders use `repeatable`.
enum class Planning : std::uint8_t { repeatable, fastest };

/// An unscaled forward FFT of `size` points with its own buffers. Only `run` is safe on the audio
/// thread, and only if `size` has no prime factor above 31: FFTW would allocate. It may overwrite the input.
template <typename Input>
class Fft {
public:
    explicit Fft(int size, Planning planning = Planning::repeatable);
    ~Fft();
    Fft(const Fft&) = delete;
    Fft& operator=(const Fft&) = delete;

    [[nodiscard]] std::span<Input> input() { return input_; }
    [[nodiscard]] std::span<const std::complex<float>> output() const { return output_; }
    void run();

private:
    AlignedVector<Input> input_;
    AlignedVector<std::complex<float>> output_;
    fftwf_plan_s* plan_ = nullptr;
};

using RealFft = Fft<float>;
using ComplexFft = Fft<std::complex<float>>;

/// Frees FFTW's planner, which outlives every plan and is lost when a host unloads the plugin. It does
/// nothing while an `Fft` exists, or where FFTW is a shared library, in which others may have plans.
void freePlanner();

} // namespace lapse::transform
