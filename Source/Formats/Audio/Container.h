#pragma once

#include "Formats/Audio/AudioWriter.h"
#include "Formats/System/File.h"

#include <memory>

namespace lapse::formats {

enum class Container : std::uint8_t { wav, aiff, caf, flac, ogg, opus, mp3, m4a, m4b };
inline constexpr std::array<std::string_view, 9> containerNames{"wav",  "aiff", "caf", "flac", "ogg",
                                                                "opus", "mp3",  "m4a", "m4b"};

/// MP4 is lossy unless it is given a depth, or comes from Apple Lossless.
constexpr bool isLossy(Container container) {
    return container >= Container::ogg;
}

constexpr bool isMp4(Container container) {
    return container >= Container::m4a;
}

/// What the user asks of an output. What is left empty follows the input, or is the format's usual.
struct Encoding {
    Container container = Container::wav;
    std::optional<SampleFormat> sampleFormat = std::nullopt;
    std::optional<int> bitrateKbps = std::nullopt;
};

[[nodiscard]] std::string nameOf(Container container);

/// Goes by the extension, in any case.
[[nodiscard]] std::optional<Container> containerFor(const std::string& fileName);

/// The audio as the output will have it: with the input's depth or the nearest that the container holds, and
/// with the input's rate, or the next above it, or else the highest. Throws a FileError for `outputName` if
/// the container cannot hold the audio, or what is asked.
[[nodiscard]] AudioInfo fitTo(const Encoding& encoding, AudioInfo input, const std::string& outputName);

[[nodiscard]] std::unique_ptr<AudioWriter> makeWriter(Container container, File& file, const AudioInfo& info);

/// Names the metadata that a container has no place for.
[[nodiscard]] Warnings whatIsLeftOut(Container container, const Metadata& metadata);

} // namespace lapse::formats
