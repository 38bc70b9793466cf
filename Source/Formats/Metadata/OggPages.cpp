#include "Formats/Metadata/OggPages.h"

#include "Formats/System/Bytes.h"

namespace lapse::formats {
namespace {

constexpr std::size_t oggFlagsAt = 5, oggChecksumAt = 22, oggSegmentsAt = 27;
constexpr int oggFirstPage = 2, oggLastPage = 4;

} // namespace

std::string_view OggPage::segmentSizes() const {
    return std::string_view(header).substr(oggSegmentsAt);
}

std::int64_t OggPage::endOffset() const {
    std::int64_t end = bodyOffset();
    for (const char size : segmentSizes())
        end += static_cast<unsigned char>(size);
    return end;
}

std::optional<OggPage> oggPageAt(File& file, std::int64_t offset) {
    const std::string start = file.bytesAt(offset, oggSegmentsAt + 255);
    const std::size_t headerBytes = oggSegmentsAt + bigEndianAt(start, oggSegmentsAt - 1, 1);
    if (!start.starts_with("OggS") || start.size() < headerBytes)
        return {};
    return OggPage{offset, start.substr(0, headerBytes)};
}

void renewChecksum(File& file, const OggPage& page) {
    std::uint32_t checksum = 0;
    std::string bytes = file.bytesAt(page.offset, page.endOffset() - page.offset);
    for (const char byte : bytes.replace(oggChecksumAt, 4, 4, '\0')) {
        checksum ^= std::uint32_t{static_cast<unsigned char>(byte)} << 24;
        for (int bit = 0; bit < 8; ++bit)
            checksum = checksum << 1 ^ (checksum >> 31 != 0 ? 0x04C11DB7 : 0);
    }
    file.seek(page.offset + std::int64_t{oggChecksumAt});
    file.write(littleEndian<4>(checksum));
}

OggEnding oggEnding(File& file) {
    bool hasEnded = false;
    std::int64_t at = 0;
    while (const auto page = oggPageAt(file, at)) {
        at = page->endOffset();
        if (at > file.size())
            return OggEnding::cutShort;
        const int flags = static_cast<unsigned char>(page->header[oggFlagsAt]);
        if (hasEnded && (flags & oggFirstPage) != 0)
            return OggEnding::anotherStream;
        hasEnded = (flags & oggLastPage) != 0;
    }
    return hasEnded ? OggEnding::whole : OggEnding::cutShort;
}

} // namespace lapse::formats
