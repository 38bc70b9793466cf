#pragma once

namespace lapse::vocoder {

/// A level in nepers is the natural logarithm of an amplitude.
inline constexpr float nepersPerDecibel = 0.11512925F;

/// e^x as (e^(x/64))^64, which the compiler can vectorise. Within 0.15 dB for |x| < 7, and rising for x >
/// -64.
inline float quickExp(float x) {
    float value = 1 + x / 64 * (1 + x / 128);
    for (int squaring = 0; squaring < 6; ++squaring)
        value *= value;
    return value;
}

} // namespace lapse::vocoder
