#include "Transform/Fft.h"

#include <fftw3.h>

#include <mutex>
#include <stdexcept>
#include <string>

namespace lapse::transform {
namespace {

// FFTW's planner is global and not thread-safe.
std::mutex plannerMutex;
int livePlans = 0;

constexpr bool fftwIsStatic = LAPSE_FFTW_IS_STATIC != 0;

fftwf_complex* forFftw(std::complex<float>* values) {
    return reinterpret_cast<fftwf_complex*>(values);
}

fftwf_plan makePlan(int size, float* input, std::complex<float>* output, unsigned flags) {
    return fftwf_plan_dft_r2c_1d(size, input, forFftw(output), flags);
}

fftwf_plan makePlan(int size, std::complex<float>* input, std::complex<float>* output, unsigned flags) {
    return fftwf_plan_dft_1d(size, forFftw(input), forFftw(output), FFTW_FORWARD, flags);
}

} // namespace

template <typename Input>
Fft<Input>::Fft(int size, Planning planning)
    : input_(size), output_(std::is_same_v<Input, float> ? size / 2 + 1 : size) {
    const unsigned flags =
        FFTW_DESTROY_INPUT | (planning == Planning::fastest ? FFTW_MEASURE : FFTW_ESTIMATE);
    const std::scoped_lock lock(plannerMutex);
    plan_ = makePlan(size, input_.data(), output_.data(), flags);
    if (plan_ == nullptr)
        throw std::runtime_error("FFTW cannot plan a transform of " + std::to_string(size) + " points");
    ++livePlans;
}

template <typename Input>
Fft<Input>::~Fft() {
    const std::scoped_lock lock(plannerMutex);
    fftwf_destroy_plan(plan_);
    --livePlans;
}

template <typename Input>
void Fft<Input>::run() {
    fftwf_execute(plan_);
}

template class Fft<float>;
template class Fft<std::complex<float>>;

void freePlanner() {
    const std::scoped_lock lock(plannerMutex);
    if (fftwIsStatic && livePlans == 0)
        fftwf_cleanup();
}

} // namespace lapse::transform
