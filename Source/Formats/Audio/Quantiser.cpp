#include "Formats/Audio/Quantiser.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>

// The loops here run over fixed groups of lanes, without branches, so that compilers vectorise them.

namespace lapse::formats {
namespace {

// A tile is 8 rows of 16 samples, so that each of its columns lies in one channel.
constexpr std::size_t lanes = 16, tileRows = 8;

// Adding this to a float below 2^22 leaves the nearest integer in the low bits.
constexpr float roundingBias = 0x1.8p23F;

// Eight samples in a row fall this near to integers by chance once in 16 million times.
constexpr float exactWithinSteps = 1.0F / 16;

inline float larger(float a, float b) {
    return a > b ? a : b;
}

inline float smaller(float a, float b) {
    return a < b ? a : b;
}

} // namespace

Quantiser::Quantiser(SampleFormat format, int channels)
    : bits_(8 * bytesPerSample(format)), noise_(lanes * channels) {
    std::minstd_rand seeds; // never zero, which xorshift cannot leave
    for (std::uint32_t& state : noise_)
        state = static_cast<std::uint32_t>(seeds());
}

std::span<const std::int32_t> Quantiser::quantise(std::span<const float> interleaved) {
    const std::size_t tileSamples = noise_.size() * tileRows, count = interleaved.size();
    if (integers_.size() < count + tileSamples)
        integers_.resize(count + tileSamples);

    if (bits_ > 16) {
        constexpr double wideRoundingBias = 0x1.8p52;
        const double scale = std::ldexp(1.0, bits_ - 1);
        for (std::size_t index = 0; index < count; ++index) {
            const double steps = std::min(scale - 1, std::max(-scale, interleaved[index] * scale));
            integers_[index] =
                static_cast<std::int32_t>(std::bit_cast<std::int64_t>(steps + wideRoundingBias));
        }
        return {integers_.data(), count};
    }

    std::size_t done = 0;
    for (; done + tileSamples <= count; done += tileSamples)
        ditherTile(&interleaved[done], &integers_[done]);
    if (done < count) {
        std::vector<float> padded(tileSamples);
        std::ranges::copy(interleaved.subspan(done), padded.begin());
        ditherTile(padded.data(), &integers_[done]);
    }
    return {integers_.data(), count};
}

std::span<const std::int32_t> Quantiser::quantiseToTopBits(std::span<const float> interleaved) {
    const std::span<const std::int32_t> result = quantise(interleaved);
    for (std::int32_t& integer : std::span(integers_).first(result.size()))
        integer <<= 32 - bits_;
    return result;
}

void Quantiser::ditherTile(const float* samples, std::int32_t* integers) {
    const auto scale = static_cast<float>(1 << (bits_ - 1));
    const std::size_t width = noise_.size();
    for (std::size_t column = 0; column < width; column += lanes) {
        std::array<float, lanes> worstError{}, ditherScale{};
        for (std::size_t row = 0; row < tileRows; ++row)
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                const float steps = samples[row * width + column + lane] * scale;
                worstError[lane] =
                    larger(worstError[lane], std::abs(steps - ((steps + roundingBias) - roundingBias)));
            }

        std::array<std::uint32_t, lanes> noise{};
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            ditherScale[lane] = worstError[lane] > exactWithinSteps ? 0x1p-16F : 0;
            noise[lane] = noise_[column + lane];
        }
        for (std::size_t row = 0; row < tileRows; ++row)
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                std::uint32_t& state = noise[lane];
                state ^= state << 13;
                state ^= state >> 17;
                state ^= state << 5;
                const auto triangular = static_cast<std::int32_t>((state >> 16) - (state & 0xFFFF));
                const std::size_t index = row * width + column + lane;
                const float steps =
                    samples[index] * scale + static_cast<float>(triangular) * ditherScale[lane];
                const float clamped = smaller(larger(steps, -scale), scale - 1);
                integers[index] = std::bit_cast<std::int32_t>(clamped + roundingBias) -
                                  std::bit_cast<std::int32_t>(roundingBias);
            }
        std::ranges::copy(noise, &noise_[column]);
    }
}

float peakOf(std::span<const float> samples) {
    constexpr std::size_t peakLanes = 32;
    std::array<float, peakLanes> peaks{};
    for (; samples.size() >= peakLanes; samples = samples.subspan(peakLanes))
        for (std::size_t lane = 0; lane < peakLanes; ++lane)
            peaks[lane] = larger(peaks[lane], std::abs(samples[lane]));
    for (const float sample : samples)
        peaks[0] = larger(peaks[0], std::abs(sample));
    return *std::ranges::max_element(peaks);
}

} // namespace lapse::formats
