#include "Formats/Aac/AacReader.h"

#include "Formats/System/Text.h"

#include <algorithm>

namespace lapse::formats {
namespace {

// HE-AAC may show its second channel only after some frames, and the first frames may be damaged.
constexpr std::size_t packetsProbed = 24;

} // namespace

AacReader::AacReader(std::unique_ptr<PacketReader> packets)
    : packets_(std::move(packets)), delaySamples_(packets_->stream.delaySamples) {
    findFormat();
    // libfaac signs its first frame, which holds nothing but its delay.
    if (delaySamples_ == 0 && !readAhead_.empty() && readAhead_.front().find("libfaac ") != std::string::npos)
        delaySamples_ = format_.frameSamples;
    info_.sampleRateHz = format_.sampleRateHz;
    info_.channels = format_.channels;
    info_.metadata = packets_->stream.metadata;
    if (const auto count = packets_->stream.packets)
        info_.sampleCount = packets_->stream.lengthSamples.value_or(*count * format_.frameSamples);
}

// The format is the commonest among the first frames, or the latest of those that are as common.
void AacReader::findFormat() {
    FaadDecoder probe;
    std::vector<AacFormat> formats;
    std::ptrdiff_t mostVotes = 0;
    while (readAhead_.size() < packetsProbed && packets_->read(packet_)) {
        readAhead_.push_back(packet_);
        const auto frame = probe.decode(packet_);
        if (!frame)
            continue;
        formats.push_back(frame->format);
        if (const auto votes = std::ranges::count(formats, frame->format); votes >= mostVotes) {
            mostVotes = votes;
            format_ = frame->format;
        }
    }
}

MdctSource* AacReader::mdctFrames() {
    return format_.profile.empty() ? static_cast<MdctSource*>(this) : nullptr;
}

std::string AacReader::kind() const {
    return format_.profile;
}

Warnings AacReader::warnings() const {
    Warnings warnings;
    if (damagedFrames_ > 0)
        warnings.push_back(
            std::to_string(damagedFrames_) +
            (damagedFrames_ == 1 ? " damaged frame is" : " damaged frames are") + " left silent, from " +
            fixedNumber(static_cast<double>(firstDamagedSample_) / format_.sampleRateHz, 2) + " s");
    if (packets_->isCutShort)
        warnings.emplace_back(truncationWarning);
    return warnings;
}

int AacReader::decodeNext(std::span<MdctFrame> channels, std::optional<DecodedFrame>& frame) {
    const auto length = packets_->stream.lengthSamples;
    const std::int64_t samplesLeft = length ? delaySamples_ + *length - decodedSamples_ : INT64_MAX;
    if (samplesLeft <= 0)
        return 0;
    if (!readAhead_.empty()) {
        packet_ = std::move(readAhead_.front());
        readAhead_.pop_front();
    } else if (!packets_->read(packet_)) {
        return 0;
    }
    frame = decoder_.decode(packet_, channels);
    if (frame && (frame->format.frameSamples != format_.frameSamples || frame->stride != 2))
        frame.reset();
    if (!frame && damagedFrames_++ == 0)
        firstDamagedSample_ = std::max<std::int64_t>(0, decodedSamples_ - delaySamples());
    const auto samples = static_cast<int>(std::min<std::int64_t>(format_.frameSamples, samplesLeft));
    decodedSamples_ += samples;
    return samples;
}

std::size_t AacReader::readFrame(std::span<MdctFrame> channels) {
    std::optional<DecodedFrame> frame;
    const int samples = decodeNext(channels, frame);
    // Broadcasts switch between mono and stereo.
    if (frame && frame->format.channels < format_.channels) {
        std::ranges::copy(channels[0].coefficients, channels[1].coefficients.begin());
        channels[1] = {channels[1].coefficients, channels[0].sequence, channels[0].shape};
    }
    if (!frame)
        for (MdctFrame& channel : channels)
            std::ranges::fill(channel.coefficients, 0.0F);
    return samples;
}

bool AacReader::refill() {
    const std::int64_t delayLeft = std::max<std::int64_t>(0, delaySamples() - decodedSamples_);
    std::optional<DecodedFrame> frame;
    const int samples = decodeNext({}, frame), channels = format_.channels;
    decoded_.assign(static_cast<std::size_t>(samples) * channels, 0);
    if (frame && frame->stride == channels)
        std::copy_n(frame->samples.begin(), decoded_.size(), decoded_.begin());
    else if (frame)
        for (int sample = 0; sample < samples; ++sample)
            decoded_[sample] = frame->samples[sample * frame->stride];
    unread_ = std::span(decoded_).subspan(std::min<std::int64_t>(delayLeft, samples) * channels);
    return samples > 0;
}

std::size_t AacReader::read(std::span<float> interleaved) {
    while (unread_.empty())
        if (!refill())
            return 0;
    const std::size_t sampleCount = std::min(interleaved.size(), unread_.size()) / format_.channels;
    std::copy_n(unread_.begin(), sampleCount * format_.channels, interleaved.begin());
    unread_ = unread_.subspan(sampleCount * format_.channels);
    return sampleCount;
}

} // namespace lapse::formats
