#include "Formats/Metadata/VorbisComments.h"

#include "Formats/Metadata/Id3.h"
#include "Formats/Metadata/Metadata.h"
#include "Formats/Metadata/OggPages.h"
#include "Formats/System/Bytes.h"
#include "Formats/System/Errors.h"
#include "Formats/System/Text.h"

namespace lapse::formats {
namespace {

/// One FLAC block, or the second packet of an Ogg stream, which may span pages.
class CommentBlock {
public:
    explicit CommentBlock(File& file) : file_(file) {
        findInFlac();
        findInOgg();
        for (const Extent& extent : extents_)
            if (std::ssize(bytes_) < maxMetadataBytes)
                bytes_ += file_.bytesAt(extent.offset, std::min(extent.bytes, maxMetadataBytes));
        vendorAt_ = pages_.empty() ? 0 : bytes_.starts_with("OpusTags") ? 8 : 7;
    }

    [[nodiscard]] Tags read() const {
        Tags tags;
        std::size_t at = vendorAt_ + 4 + word32At(bytes_, vendorAt_) + 4;
        for (std::uint32_t left = word32At(bytes_, at - 4); left > 0 && at + 4 <= bytes_.size(); --left) {
            const std::string_view comment = std::string_view(bytes_).substr(at + 4, word32At(bytes_, at));
            if (const std::size_t sign = comment.find('='); sign != comment.npos)
                addTag(tags, comment.substr(0, sign), asUtf8(comment.substr(sign + 1)));
            at += 4 + comment.size();
        }
        return tags;
    }

    /// The vendor's name takes up the slack, so that no size in the file changes.
    void write(std::string list) {
        if (!pages_.empty() && !bytes_.starts_with("OpusTags"))
            list += '\1'; // Vorbis's framing bit
        if (bytes_.size() < vendorAt_ + 4 + list.size())
            throw FileError(file_.name(), "the encoder left no room for its tags");
        std::string vendor = bytes_.substr(vendorAt_ + 4, word32At(bytes_, vendorAt_));
        vendor.resize(bytes_.size() - vendorAt_ - 4 - list.size(), ' ');
        bytes_.replace(vendorAt_, bytes_.size(), littleEndian<4>(vendor.size()) + vendor + list);
        std::string_view rest = bytes_;
        for (const Extent& extent : extents_) {
            file_.seek(extent.offset);
            file_.write(rest.substr(0, extent.bytes));
            rest.remove_prefix(extent.bytes);
        }
        for (const OggPage& page : pages_)
            renewChecksum(file_, page);
    }

private:
    struct Extent {
        std::int64_t offset, bytes;
    };

    void findInFlac() {
        constexpr std::uint32_t commentType = 4;
        std::int64_t at = id3Bytes(file_.bytesAt(0, id3HeaderBytes)) + 4;
        for (bool isLast = file_.bytesAt(at - 4, 4) != "fLaC"; !isLast && at < file_.size();) {
            const std::uint32_t head = bigEndianAt(file_.bytesAt(at, 4), 0, 4), bytes = head & 0xFFFFFF;
            if ((head >> 24 & 0x7F) == commentType)
                return extents_.push_back({at + 4, bytes});
            isLast = head >> 31 != 0;
            at += 4 + bytes;
        }
    }

    void findInOgg() {
        int packet = 0;
        for (auto page = oggPageAt(file_, 0); page && packet < 2 && page->offset < maxMetadataBytes;
             page = oggPageAt(file_, page->endOffset())) {
            std::int64_t at = page->bodyOffset();
            for (const char size : page->segmentSizes()) {
                const int bytes = static_cast<unsigned char>(size);
                if (packet == 1)
                    extents_.push_back({at, bytes});
                at += bytes;
                packet += bytes < 255 ? 1 : 0;
            }
            pages_.push_back(*page);
        }
    }

    File& file_;
    std::vector<Extent> extents_;
    std::vector<OggPage> pages_;
    std::string bytes_;
    std::size_t vendorAt_ = 0;
};

std::string commentList(const Tags& tags) {
    std::string list = littleEndian<4>(tags.size());
    for (const auto& [name, text] : tags) {
        const std::string comment = name + "=" + asUtf8(text);
        list += littleEndian<4>(comment.size()) + comment;
    }
    return list;
}

} // namespace

Tags readVorbisComments(File& file) {
    return CommentBlock(file).read();
}

std::size_t vorbisCommentBytes(const Tags& tags) {
    return commentList(tags).size();
}

void writeVorbisComments(File& file, const Tags& tags) {
    CommentBlock(file).write(commentList(tags));
}

} // namespace lapse::formats
