#include "Formats/Audio/WavWriter.h"

#include "Formats/Audio/WavHeader.h"
#include "Formats/Metadata/WavMetadata.h"
#include "Formats/System/Errors.h"

#include <cstring>

namespace lapse::formats {
namespace {

/// With a `Stride` below the size of `Stored`, each value overwrites the top of the one before.
template <typename Stored, std::size_t Stride = sizeof(Stored), typename Value>
void storeAs(std::span<const Value> values, char* bytes, Value zero = 0) {
    for (std::size_t index = 0; index < values.size(); ++index) {
        const auto stored = static_cast<Stored>(values[index] + zero);
        std::memcpy(bytes + index * Stride, &stored, sizeof stored);
    }
}

} // namespace

WavWriter::WavWriter(File& file, AudioInfo info, bool isLive)
    : file_(file), info_(std::move(info)), isLive_(isLive),
      metadataChunks_(wavMetadataChunks(info_.metadata, info_.sampleRateHz, warnings_)) {
    const SampleFormat format = info_.sampleFormat.value();
    if (!isFloat(format))
        quantiser_.emplace(format, info_.channels);

    // Naive readers expect the format chunk first, so room is left only where it might be needed.
    constexpr std::int64_t surelyFitsBytes = 1 << 28;
    leavesRoomForRf64_ =
        !isLive_ && (!info_.sampleCount ||
                     *info_.sampleCount > surelyFitsBytes / info_.channels / bytesPerSample(format));
    buffer_ = makeWavHeader(info_, metadataChunks_, info_.countIsExact ? info_.sampleCount : std::nullopt,
                            leavesRoomForRf64_);
    headerBytes_ = bufferedBytes_ = buffer_.size();
}

void WavWriter::write(std::span<const float> interleaved) {
    // Whole pages at a time cost the kernel least.
    constexpr std::size_t writeBytes = 1 << 16;
    const std::size_t newBytes = interleaved.size() * bytesPerSample(*info_.sampleFormat);
    if (buffer_.size() <= bufferedBytes_ + newBytes)
        buffer_.resize(bufferedBytes_ + newBytes + writeBytes);
    encode(interleaved, buffer_.data() + bufferedBytes_);
    bufferedBytes_ += newBytes;
    samples_ += std::ssize(interleaved);

    if (const std::size_t ready = bufferedBytes_ / writeBytes * writeBytes; ready > 0) {
        file_.write({buffer_.data(), ready});
        bufferedBytes_ -= ready;
        std::memmove(buffer_.data(), buffer_.data() + ready, bufferedBytes_);
    }
}

void WavWriter::encode(std::span<const float> samples, char* bytes) {
    switch (*info_.sampleFormat) {
    case SampleFormat::int8:
        return storeAs<std::uint8_t>(quantiser_->quantise(samples), bytes, 128);
    case SampleFormat::int16:
        return storeAs<std::int16_t>(quantiser_->quantise(samples), bytes);
    case SampleFormat::int24:
        return storeAs<std::int32_t, 3>(quantiser_->quantise(samples), bytes);
    case SampleFormat::int32:
        return storeAs<std::int32_t>(quantiser_->quantise(samples), bytes);
    case SampleFormat::float32:
        return storeAs<float>(samples, bytes);
    case SampleFormat::float64:
        return storeAs<double>(samples, bytes);
    }
}

Warnings WavWriter::finish() {
    file_.write({buffer_.data(), bufferedBytes_});
    if (samples_ * bytesPerSample(*info_.sampleFormat) % 2 == 1)
        file_.write({"\0", 1});
    const std::int64_t sampleCount = samples_ / info_.channels;
    if (!isLive_ && !(info_.countIsExact && info_.sampleCount == sampleCount)) {
        const std::string header = makeWavHeader(info_, metadataChunks_, sampleCount, leavesRoomForRf64_);
        if (header.size() != headerBytes_)
            throw FileError(file_.name(), "the input is far longer than its header says");
        file_.seek(0);
        file_.write(header);
    }
    return warnings_;
}

} // namespace lapse::formats
