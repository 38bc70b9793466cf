#include "Formats/Aac/AdtsHeader.h"
#include "Formats/Aac/Packets.h"
#include "Formats/Metadata/Id3.h"

#include <cmath>

namespace lapse::formats {
namespace {

constexpr std::int64_t bufferBytes = 1 << 17;

class AdtsReader final : public PacketReader {
public:
    AdtsReader(File& file, std::int64_t startByte)
        : file_(file), position_(startByte), endByte_(file.size()) {
        stream.metadata = readTagsAroundStream(file);
        format_ = AdtsHeader::parse(peek(startByte, AdtsHeader::bytes)).value().format;

        std::int64_t frames = 0, end = startByte;
        for (int bytes = 0; frames < 200 && (bytes = frameBytesAt(end)) > 0; ++frames)
            end += bytes;
        usualFrameBytes_ = static_cast<double>(end - startByte) / static_cast<double>(frames);
        stream.packets = std::llround(static_cast<double>(endByte_ - startByte) / usualFrameBytes_);
    }

    bool read(std::string& packet) override {
        if (lostFrames_ == 0 && !findFrame())
            return false;
        if (lostFrames_ > 0) {
            --lostFrames_;
            packet.clear();
            return true;
        }
        packet = peek(position_, frameBytesAt(position_));
        position_ += std::ssize(packet);
        return true;
    }

    /// Uses the reader up.
    std::vector<std::int64_t> findChanges() {
        std::vector<std::int64_t> changes;
        for (; position_ < endByte_; position_ += std::max(1, frameBytesAt(position_))) {
            const auto header = AdtsHeader::parse(peek(position_, AdtsHeader::bytes));
            if (header && header->format != format_ && startsAdtsStream(peek(position_, adtsProofBytes))) {
                changes.push_back(position_);
                format_ = header->format;
            }
        }
        return changes;
    }

private:
    /// Zero unless a frame of this stream starts there.
    int frameBytesAt(std::int64_t offset) {
        const auto header = AdtsHeader::parse(peek(offset, AdtsHeader::bytes));
        return header && header->format == format_ ? header->frameBytes : 0;
    }

    /// A header counts only with another behind its frame, since its few fixed bits also occur by chance.
    bool isSureFrameAt(std::int64_t offset) {
        const std::int64_t next = offset + frameBytesAt(offset);
        return next > offset && (next == endByte_ || frameBytesAt(next) > 0 || isTagAt(next));
    }

    bool isTagAt(std::int64_t offset) {
        const std::string_view start = peek(offset, 8);
        return start.starts_with("TAG") || start.starts_with("ID3") || start == "APETAGEX";
    }

    /// Passes over tags and damage. Damage stands for the frames that it would hold, which keeps the timing.
    bool findFrame() {
        if (peek(position_, 3) == "ID3")
            position_ = skipId3(file_, position_);
        const std::int64_t start = position_;
        while (position_ < endByte_ && !isSureFrameAt(position_))
            ++position_;
        if (position_ >= endByte_) {
            isCutShort = isCutShort || (start < endByte_ && !isTagAt(start));
            return false;
        }
        if (position_ > start && !isTagAt(start))
            lostFrames_ =
                std::max(1LL, std::llround(static_cast<double>(position_ - start) / usualFrameBytes_));
        return true;
    }

    /// As much of that range as the file has, valid until the next call.
    std::string_view peek(std::int64_t offset, std::int64_t count) {
        if (offset >= endByte_)
            return {};
        if (offset < bufferStart_ ||
            std::min(offset + count, endByte_) > bufferStart_ + std::ssize(buffer_)) {
            bufferStart_ = offset - position_ < bufferBytes / 2 ? std::min(position_, offset) : offset;
            buffer_ = file_.bytesAt(bufferStart_, bufferBytes);
        }
        return std::string_view(buffer_).substr(std::min<std::size_t>(offset - bufferStart_, buffer_.size()),
                                                count);
    }

    File& file_;
    std::int64_t position_, endByte_, lostFrames_ = 0;
    unsigned format_ = 0;
    double usualFrameBytes_ = 0;
    std::int64_t bufferStart_ = 0;
    std::string buffer_;
};

} // namespace

std::unique_ptr<PacketReader> openAdts(File& file, std::int64_t startByte) {
    return std::make_unique<AdtsReader>(file, startByte);
}

std::vector<std::int64_t> findAdtsChanges(File& file, std::int64_t startByte) {
    return AdtsReader(file, startByte).findChanges();
}

} // namespace lapse::formats
