#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/Audio/WavHeader.h"

namespace lapse::formats {

/// Reads integer and floating-point WAV.
class WavReader final : public AudioReader {
public:
    /// With a `pipe`, `file` holds only the start of the stream, and the rest is read as it comes.
    WavReader(WavHeader header, File& file, File* pipe);

    [[nodiscard]] const AudioInfo& info() const override { return header_.info; }
    [[nodiscard]] Warnings warnings() const override { return header_.warnings; }
    std::size_t read(std::span<float> interleaved) override;
    bool seek(std::int64_t sample) override;

private:
    void refill();

    WavHeader header_;
    File& file_;
    File* pipe_;
    std::size_t instantBytes_;
    std::int64_t bytesLeft_;
    std::string buffer_;
    std::string_view unread_;
};

} // namespace lapse::formats
