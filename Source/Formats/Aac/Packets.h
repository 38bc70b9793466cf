#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Formats/System/File.h"

namespace lapse::formats {

/// One frame of AAC, without its container.
struct Packet {
    std::string bytes;             ///< empty if the frame was lost
    std::int64_t paddingTicks = 0; ///< at its end, which the encoder added
};

/// What a container says about its audio.
struct PacketStream {
    std::string config; ///< the AudioSpecificConfig; empty if each packet has an ADTS header
    std::int64_t delayTicks = 0, ticksPerSecond = 1;
    std::optional<std::int64_t> packets; ///< perhaps only an estimate
    Metadata metadata;
};

class PacketReader {
public:
    virtual ~PacketReader() = default;

    /// False at the end.
    virtual bool read(Packet& packet) = 0;

    PacketStream stream;
    bool isCutShort = false; ///< known at the end
};

/// A bare .aac stream whose first frame is at `startByte`.
[[nodiscard]] std::unique_ptr<PacketReader> openAdts(File& file, std::int64_t startByte);

/// Where the stream that starts at `startByte` changes its profile, rate or channels.
[[nodiscard]] std::vector<std::int64_t> findAdtsChanges(File& file, std::int64_t startByte);

/// The default audio track of an MP4 or M4A file. Null unless it is AAC and FFmpeg is installed.
[[nodiscard]] std::unique_ptr<PacketReader> openMp4(File& file);

} // namespace lapse::formats
