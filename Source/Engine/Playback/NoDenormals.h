#pragma once

#include <cstdint>

#if defined(__SSE2__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

namespace lapse::engine {

/// While it lives, this thread treats subnormal floats, which are slow, as zero.
class NoDenormals {
public:
    NoDenormals() { setMode(saved_ | flushBits); }
    ~NoDenormals() { setMode(saved_); }
    NoDenormals(const NoDenormals&) = delete;
    NoDenormals& operator=(const NoDenormals&) = delete;

private:
#if defined(__SSE2__) || defined(_M_X64)
    static constexpr std::uint64_t flushBits = 0x8040; // MXCSR's FTZ and DAZ
    static std::uint64_t mode() {
        return _mm_getcsr();
    }
    static void setMode(std::uint64_t bits) {
        _mm_setcsr(static_cast<unsigned>(bits));
    }
#elif defined(__aarch64__)
    static constexpr std::uint64_t flushBits = 1U << 24U; // FPCR's FZ
    static std::uint64_t mode() {
        std::uint64_t bits = 0;
        __asm__ __volatile__("mrs %0, fpcr" : "=r"(bits));
        return bits;
    }
    static void setMode(std::uint64_t bits) {
        __asm__ __volatile__("msr fpcr, %0" : : "r"(bits));
    }
#else
    static constexpr std::uint64_t flushBits = 0;
    static std::uint64_t mode() {
        return 0;
    }
    static void setMode(std::uint64_t /*bits*/) {}
#endif

    std::uint64_t saved_ = mode();
};

} // namespace lapse::engine
