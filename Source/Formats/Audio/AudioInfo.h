#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Formats/System/Errors.h"

#include <algorithm>

namespace lapse::formats {

enum class SampleFormat : std::uint8_t { int8, int16, int24, int32, float32, float64 };
inline constexpr std::array<std::string_view, 6> sampleFormatNames{"8", "16", "24", "32", "float", "double"};

constexpr int bytesPerSample(SampleFormat format) {
    return std::array{1, 2, 3, 4, 4, 8}[static_cast<std::size_t>(format)];
}

constexpr bool isFloat(SampleFormat format) {
    return format >= SampleFormat::float32;
}

/// The narrowest that holds integers of this size.
constexpr SampleFormat integerFormatFor(int bits) {
    return static_cast<SampleFormat>(std::clamp((bits - 1) / 8, 0, 3));
}

struct AudioInfo {
    int sampleRateHz = 0;
    int channels = 0;
    std::uint32_t speakerMask = 0; ///< WAV's channel mask, and channels are in its order; zero is unstated
    bool isAmbisonic = false;
    std::optional<SampleFormat> sampleFormat; ///< empty for lossy codecs, which have no bit depth
    std::optional<int> bitrateKbps;           ///< to ask of a lossy encoder, in place of its usual quality
    bool isAppleLossless = false;
    std::optional<std::int64_t> sampleCount;
    bool countIsExact = false; ///< otherwise it is only what a header claims
    Metadata metadata;
};

/// These are wider than the stretcher's limits, because the plugin brings a clip to its host's rate.
inline constexpr int lowestRateHz = 1000, highestRateHz = 768000;

/// Throws a FileError for a rate or a number of channels that no reader takes.
void requireWithinLimits(int sampleRateHz, int channels, const std::string& fileName);

/// Throws a FileError for a rate that the stretcher does not take.
void requireStretchableRate(int sampleRateHz, const std::string& fileName);

/// Throws a FileError if a bitrate is asked that is outside what the codec does with this audio.
void requireBitrateWithin(int lowestKbps, int highestKbps, const AudioInfo& info,
                          const std::string& fileName);

} // namespace lapse::formats
