#include "Formats/Aac/OpenAac.h"

#include "Formats/Aac/AdtsHeader.h"
#include "Formats/Metadata/Id3.h"

#ifdef LAPSE_HAS_AAC
#include "Formats/Aac/AacReader.h"
#endif

namespace lapse::formats {
namespace {

/// Where the first frame is. A recording of a broadcast may begin in the middle of one.
std::optional<std::int64_t> findAdtsStart(File& file) {
    constexpr std::size_t mostFrameBytes = 8192;
    constexpr int framesForCertainty = 4;
    std::int64_t afterTags = 0;
    while (const std::int64_t tagBytes = id3Bytes(file.bytesAt(afterTags, id3HeaderBytes)))
        afterTags += tagBytes;
    const std::string bytes = file.bytesAt(afterTags, (framesForCertainty + 1) * mostFrameBytes);

    for (std::size_t start = 0; start < std::min(bytes.size(), mostFrameBytes); ++start) {
        const auto first = AdtsHeader::parse(std::string_view(bytes).substr(start));
        int frames = 0;
        std::size_t next = start;
        for (auto header = first; header && header->format == first->format; ++frames) {
            next = std::min(bytes.size(), next + header->frameBytes);
            header = AdtsHeader::parse(std::string_view(bytes).substr(next));
        }
        if (frames >= framesForCertainty || (start == 0 && frames > 0 && next == bytes.size()))
            return afterTags + static_cast<std::int64_t>(start);
    }
    return {};
}

bool isMp4(File& file) {
    const std::string box = file.bytesAt(4, 4);
    return box == "ftyp" || box == "moov";
}

bool isOtherContainer(File& file) {
    const std::string magic = file.bytesAt(0, 4);
    return magic == "OggS" || magic == "fLaC" || magic == "FORM" || magic == "caff" || magic == "RIFF";
}

} // namespace

std::unique_ptr<AudioReader> openAac(File& file) {
    const bool mp4 = isMp4(file);
    const auto adtsStart = mp4 || isOtherContainer(file) ? std::nullopt : findAdtsStart(file);
    if (!mp4 && !adtsStart)
        return nullptr;
#ifdef LAPSE_HAS_AAC
    return std::make_unique<AacReader>(mp4 ? openMp4(file) : openAdts(file, *adtsStart), file.name());
#else
    throw FileError(file.name(),
                    std::string("it is ") + (mp4 ? "MP4" : "AAC") +
                        ", and this lapse was built without AAC; build it with -DLAPSE_WITH_AAC=ON");
#endif
}

} // namespace lapse::formats
