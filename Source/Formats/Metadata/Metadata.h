#pragma once

#include "Formats/Metadata/Tags.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace lapse::formats {

struct Cue {
    std::uint32_t id = 0;
    std::int64_t frame = 0;
    std::int64_t lengthFrames = 0; ///< above zero for a region
    std::string label, note;
};

struct Loop {
    enum class Direction : std::uint8_t { forward, alternating, backward };

    std::uint32_t cueId = 0;
    std::int64_t startFrame = 0;
    std::int64_t endFrame = 0; ///< one past the last
    Direction direction = Direction::forward;
    std::uint32_t playCount = 0; ///< zero is for ever
};

struct Metadata {
    Tags tags;
    std::vector<Cue> cues;
    std::vector<Loop> loops;
    std::optional<double> rootNote; ///< the MIDI note at which a sampler plays the file unchanged
    std::string otherWavChunks;     ///< bext and iXML, whole, to pass from WAV to WAV
};

/// How much of a file's metadata is read, so that a damaged length cannot fill the memory.
inline constexpr std::int64_t maxMetadataBytes = 4 << 20;

} // namespace lapse::formats
