#include "Formats/Audio/WavReader.h"

#include <algorithm>
#include <cstring>

namespace lapse::formats {
namespace {

template <typename Stored>
void decodeAs(const char* bytes, std::span<float> samples, float scale, Stored zero = 0) {
    for (std::size_t index = 0; index < samples.size(); ++index) {
        Stored value = 0;
        std::memcpy(&value, bytes + index * sizeof value, sizeof value);
        samples[index] = static_cast<float>(value - zero) * scale;
    }
}

/// May read one byte past the last sample.
template <std::size_t StoredBytes>
void decode24(const char* bytes, std::span<float> samples) {
    for (std::size_t index = 0; index < samples.size(); ++index) {
        std::uint32_t word = 0;
        std::memcpy(&word, bytes + index * StoredBytes, sizeof word);
        samples[index] = static_cast<float>(static_cast<std::int32_t>(word << 8)) * 0x1p-31F;
    }
}

void decodeSamples(const WavHeader& header, const char* bytes, std::span<float> samples) {
    switch (*header.info.sampleFormat) {
    case SampleFormat::int8:
        return decodeAs<std::uint8_t>(bytes, samples, 0x1p-7F, 128);
    case SampleFormat::int16:
        return decodeAs<std::int16_t>(bytes, samples, 0x1p-15F);
    case SampleFormat::int24:
        return header.storedBytes == 3 ? decode24<3>(bytes, samples) : decode24<4>(bytes, samples);
    case SampleFormat::int32:
        return decodeAs<std::int32_t>(bytes, samples, 0x1p-31F);
    case SampleFormat::float32:
        return decodeAs<float>(bytes, samples, 1);
    case SampleFormat::float64:
        return decodeAs<double>(bytes, samples, 1);
    }
}

} // namespace

WavReader::WavReader(WavHeader header, File& file, File* pipe)
    : header_(std::move(header)), file_(file), pipe_(pipe),
      instantBytes_(header_.info.channels * header_.storedBytes),
      bytesLeft_(header_.statedDataBytes.value_or(INT64_MAX)) {
    constexpr std::size_t bufferBytes = 1 << 16; // few system calls, yet it stays in the cache
    buffer_.resize(bufferBytes / instantBytes_ * instantBytes_); // the string's NUL serves decode24
    file_.seek(header_.dataOffset);
    if (pipe_ != nullptr) {
        header_.info.sampleCount.reset();
        header_.info.countIsExact = false;
    }
}

std::size_t WavReader::read(std::span<float> interleaved) {
    if (unread_.size() < instantBytes_)
        refill();
    const std::size_t channels = header_.info.channels;
    const std::size_t sampleCount = std::min(interleaved.size() / channels, unread_.size() / instantBytes_);
    decodeSamples(header_, unread_.data(), interleaved.first(sampleCount * channels));
    unread_.remove_prefix(sampleCount * instantBytes_);
    return sampleCount;
}

bool WavReader::seek(std::int64_t sample) {
    const std::int64_t bytes = sample * static_cast<std::int64_t>(instantBytes_);
    if (pipe_ != nullptr || bytes > header_.statedDataBytes.value_or(INT64_MAX))
        return false;
    file_.seek(header_.dataOffset + bytes);
    bytesLeft_ = header_.statedDataBytes.value_or(INT64_MAX) - bytes;
    unread_ = {};
    return true;
}

void WavReader::refill() {
    const std::span wanted(buffer_.data(), std::min(std::int64_t{std::ssize(buffer_)}, bytesLeft_));
    std::size_t count = file_.read(wanted);
    if (pipe_ != nullptr)
        count += pipe_->read(wanted.subspan(count));
    unread_ = {buffer_.data(), count};
    bytesLeft_ -= static_cast<std::int64_t>(count);
    if (count < wanted.size()) {
        bytesLeft_ = 0;
        if (header_.statedDataBytes)
            header_.warnings.emplace_back(truncationWarning);
    }
}

} // namespace lapse::formats
