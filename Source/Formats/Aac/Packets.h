#pragma once

#include "Formats/Ffmpeg/FfmpegInput.h"

namespace lapse::formats {

/// What a container says about its audio.
struct PacketStream {
    std::int64_t delaySamples = 0;
    std::optional<std::int64_t> lengthSamples; ///< after the delay; what follows is the encoder's padding
    std::optional<std::int64_t> packets;       ///< perhaps only an estimate
    Metadata metadata;
};

class PacketReader {
public:
    virtual ~PacketReader() = default;

    /// A frame with its ADTS header, or nothing for one that was lost. False at the end.
    virtual bool read(std::string& packet) = 0;

    PacketStream stream;
    bool isCutShort = false; ///< known at the end
};

/// A bare .aac stream whose first frame is at `startByte`.
[[nodiscard]] std::unique_ptr<PacketReader> openAdts(File& file, std::int64_t startByte);

/// Where the stream that starts at `startByte` changes its profile, rate or channels.
[[nodiscard]] std::vector<std::int64_t> findAdtsChanges(File& file, std::int64_t startByte);

/// Null unless the track is mono or stereo AAC-LC in an MP4 file, in one piece.
[[nodiscard]] std::unique_ptr<PacketReader> openMp4(std::shared_ptr<const FfmpegInput> input);

} // namespace lapse::formats
