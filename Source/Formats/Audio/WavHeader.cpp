#include "Formats/Audio/WavHeader.h"

#include "Formats/Audio/ChannelLayout.h"
#include "Formats/Metadata/WavMetadata.h"
#include "Formats/System/Bytes.h"
#include "Formats/System/Errors.h"

namespace lapse::formats {
namespace {

using namespace std::string_view_literals;

constexpr std::uint16_t pcmTag = 1, msAdpcmTag = 2, floatTag = 3, imaAdpcmTag = 0x11, mpegTag = 0x50,
                        mp3Tag = 0x55, extensibleTag = 0xFFFE;
constexpr auto ordinaryGuidTail = "\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"sv;
constexpr auto ambisonicGuidTail = "\0\0\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0"sv;
constexpr std::int64_t unknownSize = UINT32_MAX, fourGigabytes = unknownSize + 1;
constexpr std::size_t ds64Bytes = 28;
constexpr int maxChunks = 10'000;

bool looksLikeChunk(std::string_view bytes) {
    return bytes.size() >= 8 && std::all_of(bytes.begin(), bytes.begin() + 4,
                                            [](char letter) { return letter >= ' ' && letter <= '~'; });
}

/// What ffmpeg, SoX, arecord and others write when they cannot go back to fill in the length.
/// SoX rounds its 0x7FFFF000 down to whole samples.
bool isPlaceholderSize(std::int64_t size) {
    return size >= unknownSize - 64 || (size >= 0x7FFFEF00 && size <= 0x80000000);
}

class ChunkWalker {
public:
    explicit ChunkWalker(File& file) : file_(file), fileBytes_(file.size()) {}

    std::optional<WavHeader> read() {
        const std::string riff = bytesAt(0, 12);
        if (!riff.ends_with("WAVE") ||
            !(riff.starts_with("RIFF") || riff.starts_with("RF64") || riff.starts_with("BW64")))
            return {};
        std::int64_t at = 12;
        for (int count = 0; count < maxChunks; ++count) {
            const std::string head = bytesAt(at, 8);
            if (!looksLikeChunk(head))
                break;
            const std::int64_t size = readChunk(head.substr(0, 4), at + 8, word32At(head, 4));
            at += 8 + size;
            if (size % 2 == 1 && (!looksLikeChunk(bytesAt(at, 8)) || isWholeChunk(at + 1)))
                ++at; // not every writer pads
        }
        if (format_.empty() || header_.dataOffset == 0)
            return {};
        if (const std::int64_t stray = fileBytes_ - at; stray > 4096)
            header_.warnings.push_back("the last " + std::to_string(stray) +
                                       " bytes lie beyond what its header describes and are left out");
        readFormat();
        header_.info.metadata = metadata_.result();
        return header_;
    }

private:
    std::string bytesAt(std::int64_t offset, std::int64_t count) { return file_.bytesAt(offset, count); }

    bool isWholeChunk(std::int64_t offset) {
        const std::string head = bytesAt(offset, 8);
        return looksLikeChunk(head) && offset + 8 + word32At(head, 4) <= fileBytes_;
    }

    /// Returns the chunk's true size.
    std::int64_t readChunk(const std::string& id, std::int64_t offset, std::int64_t size) {
        if (id == "data" && header_.dataOffset == 0)
            return locateData(offset, size);
        if (id == "fmt ") {
            format_ = bytesAt(offset, std::min<std::int64_t>(size, 40));
        } else if (id == "ds64") {
            longDataBytes_ = littleEndianAt<std::uint64_t>(bytesAt(offset, ds64Bytes), 8) & INT64_MAX / 2;
        } else if (id == "fact") {
            factSamples_ = word32At(bytesAt(offset, 4), 0);
        } else if (WavMetadataReader::wants(id) && offset + size <= fileBytes_) {
            if (metadataBytes_ + size > maxMetadataBytes) {
                metadata_.leaveOut(id);
            } else {
                metadataBytes_ += size;
                metadata_.add(id, bytesAt(offset, size));
            }
        }
        return size;
    }

    std::int64_t locateData(std::int64_t offset, std::int64_t size) {
        const std::int64_t available = fileBytes_ - offset;
        header_.dataOffset = offset;
        if (size == unknownSize && longDataBytes_ > 0) {
            header_.statedDataBytes = longDataBytes_;
        } else if (!(size == 0 || isPlaceholderSize(size)) || isWholeChunk(offset + size)) {
            // Some writers let the size wrap round at 4 GB.
            const std::int64_t wraps = std::max<std::int64_t>(available - size, 0) / fourGigabytes;
            header_.statedDataBytes = size + wraps * fourGigabytes;
        }
        dataBytes_ = std::min(header_.statedDataBytes.value_or(available), available);
        return dataBytes_;
    }

    void readFormat() {
        const auto word16At = [&](std::size_t at) { return littleEndianAt<std::uint16_t>(format_, at); };
        AudioInfo& info = header_.info;
        info.channels = word16At(2);
        info.sampleRateHz = static_cast<int>(std::min<std::uint32_t>(word32At(format_, 4), INT32_MAX));
        std::uint16_t tag = word16At(0);
        if (tag == extensibleTag) {
            tag = word16At(24);
            info.speakerMask = word32At(format_, 20);
            info.isAmbisonic = format_.ends_with(ambisonicGuidTail);
        }
        header_.isCompressed = tag != pcmTag && tag != floatTag;
        header_.isMpeg = tag == mpegTag || tag == mp3Tag;
        if (header_.isCompressed) {
            readUnpaddedLength(tag);
            return;
        }

        const int bits = word16At(14), bytes = (bits + 7) / 8;
        for (std::size_t index = 0; index < sampleFormatNames.size(); ++index)
            if (const auto format = static_cast<SampleFormat>(index);
                bytesPerSample(format) == bytes && isFloat(format) == (tag == floatTag))
                info.sampleFormat = format;
        if (!info.sampleFormat)
            throw FileError(file_.name(), "its header claims " + std::to_string(bits) + " bits a sample");
        const bool has24BitsIn4Bytes = bytes == 3 && word16At(12) == 4 * info.channels;
        header_.isCompressed = has24BitsIn4Bytes && !fitsLow24Bits();
        if (!header_.isCompressed) {
            header_.storedBytes = has24BitsIn4Bytes ? 4 : bytes;
            info.sampleCount = dataBytes_ / (header_.storedBytes * std::max(info.channels, 1));
            info.countIsExact = true;
        }
    }

    /// No field says which 3 of 4 bytes are used. arecord uses the low ones, and the fourth is zero or the
    /// sign. Anything else is left to libsndfile, which tells the high ones from floats.
    bool fitsLow24Bits() {
        constexpr std::int64_t blockBytes = 1 << 16;
        for (std::int64_t done = 0; done < dataBytes_; done += blockBytes) {
            const std::string block =
                bytesAt(header_.dataOffset + done, std::min(blockBytes, dataBytes_ - done));
            for (std::size_t top = 3; top < block.size(); top += 4)
                if (block[top] != '\0' && (block[top] != '\xFF' || (block[top - 1] & 0x80) == 0))
                    return false;
        }
        return true;
    }

    /// ADPCM fills its last block, and the fact chunk says where the audio stops. That count is believed
    /// only within the last block, because libsndfile, for one, divides it by the number of channels.
    void readUnpaddedLength(std::uint16_t tag) {
        const std::int64_t blockBytes = littleEndianAt<std::uint16_t>(format_, 12);
        const std::int64_t blockSamples = littleEndianAt<std::uint16_t>(format_, 18);
        if ((tag != msAdpcmTag && tag != imaAdpcmTag) || blockBytes == 0 || header_.info.channels == 0)
            return;
        const std::int64_t paddedSamples = (dataBytes_ + blockBytes - 1) / blockBytes * blockSamples;
        if (factSamples_ > paddedSamples - blockSamples &&
            factSamples_ != paddedSamples / header_.info.channels)
            header_.info.sampleCount = factSamples_;
    }

    File& file_;
    std::int64_t fileBytes_;
    WavHeader header_;
    WavMetadataReader metadata_;
    std::string format_;
    std::int64_t dataBytes_ = 0, longDataBytes_ = 0, factSamples_ = 0, metadataBytes_ = 0;
};

std::string formatChunk(const AudioInfo& info) {
    const SampleFormat format = info.sampleFormat.value();
    const int bits = 8 * bytesPerSample(format), instantBytes = info.channels * bytesPerSample(format);
    const std::uint16_t tag = isFloat(format) ? floatTag : pcmTag;
    // More programs read the plain form, so it is used wherever it says enough.
    const bool isExtensible = info.channels > 2 || info.isAmbisonic ||
                              (info.speakerMask != 0 && info.speakerMask != usualSpeakerMask(info.channels));
    std::string body = littleEndian<2>(isExtensible ? extensibleTag : tag, info.channels) +
                       littleEndian<4>(info.sampleRateHz, info.sampleRateHz * instantBytes) +
                       littleEndian<2>(instantBytes, bits);
    if (isExtensible)
        body += (littleEndian<2>(22, bits) + littleEndian<4>(info.speakerMask) + littleEndian<2>(tag))
                    .append(info.isAmbisonic ? ambisonicGuidTail : ordinaryGuidTail);
    else if (isFloat(format))
        body += littleEndian<2>(0);
    return riffChunk("fmt ", body);
}

} // namespace

std::optional<WavHeader> readWavHeader(File& file) {
    return ChunkWalker(file).read();
}

std::string makeWavHeader(const AudioInfo& info, std::string_view metadataChunks,
                          std::optional<std::int64_t> sampleCount, bool leaveRoomForRf64) {
    const SampleFormat format = info.sampleFormat.value();
    std::string chunks = formatChunk(info);
    if (isFloat(format))
        chunks +=
            riffChunk("fact", littleEndian<4>(std::min(sampleCount.value_or(unknownSize), unknownSize)));
    chunks.append(metadataChunks).append("data");
    const std::string room = leaveRoomForRf64 ? riffChunk("JUNK", std::string(ds64Bytes, '\0')) : "";
    const std::string unknown = littleEndian<4>(unknownSize);
    if (!sampleCount)
        return "RIFF" + unknown + "WAVE" + room + chunks + unknown;

    const std::int64_t dataBytes = *sampleCount * info.channels * bytesPerSample(format);
    const auto riffBytesWith = [&](std::size_t firstChunkBytes) {
        return static_cast<std::int64_t>(4 + firstChunkBytes + chunks.size() + 4) + dataBytes + dataBytes % 2;
    };
    if (riffBytesWith(room.size()) < unknownSize)
        return "RIFF" + littleEndian<4>(riffBytesWith(room.size())) + "WAVE" + room + chunks +
               littleEndian<4>(dataBytes);
    const std::string sizes =
        littleEndian<8>(riffBytesWith(8 + ds64Bytes), dataBytes, *sampleCount) + littleEndian<4>(0);
    return "RF64" + unknown + "WAVE" + riffChunk("ds64", sizes) + chunks + unknown;
}

} // namespace lapse::formats
