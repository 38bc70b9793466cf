#pragma once

#include "Formats/Audio/AudioWriter.h"
#include "Formats/Audio/Quantiser.h"
#include "Formats/System/File.h"

namespace lapse::formats {

class WavWriter final : public AudioWriter {
public:
    /// `isLive` is for a stream, whose header cannot be mended at the end.
    WavWriter(File& file, AudioInfo info, bool isLive);

    void write(std::span<const float> interleaved) override;
    Warnings finish() override;

private:
    void encode(std::span<const float> samples, char* bytes);

    File& file_;
    AudioInfo info_;
    bool isLive_;
    bool leavesRoomForRf64_ = false;
    Warnings warnings_;
    std::string metadataChunks_;
    std::size_t headerBytes_ = 0;
    std::optional<Quantiser> quantiser_;
    std::string buffer_;
    std::size_t bufferedBytes_ = 0;
    std::int64_t samples_ = 0;
};

} // namespace lapse::formats
