#include <catch2/catch.hpp>
#include <fftw3.h>

#include <cstdlib>

namespace lapse::transform {
namespace {

#if defined(__x86_64__) || defined(__aarch64__)
// Without it every result is still right, but a transform takes several times as long.
TEST_CASE("FFTW was built with the processor's vector code") {
    constexpr int size = 1024;
    fftwf_complex* const values = fftwf_alloc_complex(size);
    fftwf_plan plan = fftwf_plan_dft_1d(size, values, values, FFTW_FORWARD, FFTW_ESTIMATE);
    char* const steps = fftwf_sprint_plan(plan);
    CHECK_THAT(steps, Catch::Contains("_neon") || Catch::Contains("_sse2") || Catch::Contains("_avx"));
    std::free(steps);
    fftwf_destroy_plan(plan);
    fftwf_free(values);
}
#endif

} // namespace
} // namespace lapse::transform
