#pragma once

#include "Formats/Aac/FaadDecoder.h"
#include "Formats/Aac/Packets.h"
#include "Formats/Audio/AudioReader.h"

#include <deque>

namespace lapse::formats {

/// Reads AAC either as samples or as MDCT frames. A frame that cannot be decoded is silent.
class AacReader final : public AudioReader, private MdctSource {
public:
    explicit AacReader(std::unique_ptr<PacketReader> packets);

    /// False for more than two channels, or if none of the first frames can be decoded.
    [[nodiscard]] bool readsCorrectly() const { return format_.channels == 1 || format_.channels == 2; }

    [[nodiscard]] const AudioInfo& info() const override { return info_; }
    [[nodiscard]] Warnings warnings() const override;
    [[nodiscard]] MdctSource* mdctFrames() override;
    [[nodiscard]] std::string kind() const override;

    std::size_t read(std::span<float> interleaved) override;

private:
    [[nodiscard]] int frameSize() const override { return format_.frameSamples; }
    [[nodiscard]] std::int64_t delaySamples() const override { return delaySamples_; }
    std::size_t readFrame(std::span<MdctFrame> channels) override;

    void findFormat();

    /// Returns the samples that the next packet holds, or zero at the end. `frame` stays empty for damage.
    int decodeNext(std::span<MdctFrame> channels, std::optional<DecodedFrame>& frame);
    bool refill();

    std::unique_ptr<PacketReader> packets_;
    std::deque<std::string> readAhead_;
    std::string packet_;
    FaadDecoder decoder_;
    AacFormat format_;
    AudioInfo info_;

    std::vector<float> decoded_;
    std::span<const float> unread_;
    std::int64_t delaySamples_, decodedSamples_ = 0, damagedFrames_ = 0, firstDamagedSample_ = 0;
};

} // namespace lapse::formats
