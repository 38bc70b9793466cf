#pragma once

#include "Formats/Audio/AudioWriter.h"
#include "Formats/System/File.h"

#include <memory>

namespace lapse::formats {

enum class Container : std::uint8_t { wav, aiff, caf, flac, ogg, opus, mp3 };
inline constexpr std::array<std::string_view, 7> containerNames{"wav", "aiff", "caf", "flac",
                                                                "ogg", "opus", "mp3"};

constexpr bool isLossy(Container container) {
    return container >= Container::ogg;
}

[[nodiscard]] std::string nameOf(Container container);

/// Goes by the extension, in any case.
[[nodiscard]] std::optional<Container> containerFor(const std::string& fileName);

/// The input's, or the nearest above it that the container holds, or else its highest.
[[nodiscard]] int chooseSampleRate(Container container, int inputRateHz);

/// The depth that was asked for, or else the nearest to the input's that the container holds; empty for
/// lossy containers. Throws a FileError for `outputName` if the container cannot hold the audio.
[[nodiscard]] std::optional<SampleFormat> chooseSampleFormat(Container container, const AudioInfo& input,
                                                             std::optional<SampleFormat> wanted,
                                                             const std::string& outputName);

[[nodiscard]] std::unique_ptr<AudioWriter> makeWriter(Container container, File& file, const AudioInfo& info);

} // namespace lapse::formats
