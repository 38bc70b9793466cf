#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Formats/System/Errors.h"

namespace lapse::formats {

/// Collects tags, cues and loops from a WAV file's chunks, which may come in any order.
class WavMetadataReader {
public:
    [[nodiscard]] static bool wants(std::string_view chunkId);
    void add(std::string_view chunkId, std::string_view body);
    void leaveOut(std::string_view chunkId);
    [[nodiscard]] Metadata result() const;

private:
    void addListEntry(std::string_view listType, std::string_view id, std::string_view body);
    void addSampler(std::string_view body);

    Metadata metadata_;
    std::string id3_;
    std::map<std::uint32_t, Cue> descriptionsByCueId_;
};

/// The chunks that hold `metadata`. Points beyond WAV's 32-bit positions are left out, with a warning.
[[nodiscard]] std::string wavMetadataChunks(const Metadata& metadata, int sampleRateHz, Warnings& warnings);

} // namespace lapse::formats
