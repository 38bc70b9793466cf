#include "Formats/Ffmpeg/Mp4Track.h"

#include "Formats/System/Bytes.h"

#include <cmath>
#include <vector>

namespace lapse::formats {
namespace {

struct Box {
    std::int64_t bodyOffset = 0, end = 0;
};

/// A field of 4 bytes or, in a box of version 1, of 8. Anything too large to be true, such as -1, is -1.
std::int64_t fieldAt(std::string_view bytes, std::size_t offset, std::size_t size) {
    const std::int64_t first = bigEndianAt(bytes, offset, 4);
    if (size == 4)
        return first == UINT32_MAX ? -1 : first;
    return first > 0xFF ? -1 : first << 32 | bigEndianAt(bytes, offset + 4, 4);
}

/// The boxes at a path such as "mdia/mdhd".
std::vector<Box> boxesAt(File& file, Box parent, std::string_view path) {
    constexpr int maxBoxes = 1000;
    std::vector<Box> found;
    std::int64_t at = parent.bodyOffset;
    for (int count = 0; count < maxBoxes && at + 8 <= parent.end; ++count) {
        const std::string head = file.bytesAt(at, 16);
        const std::int64_t stated = bigEndianAt(head, 0, 4), size = stated == 1   ? fieldAt(head, 8, 8)
                                                                    : stated == 0 ? parent.end - at
                                                                                  : stated;
        if (size < 8 || head.size() < 8)
            break;
        const Box box{at + (stated == 1 ? 16 : 8), std::min(at + size, parent.end)};
        if (path.starts_with(head.substr(4, 4))) {
            if (path.size() > 4)
                return boxesAt(file, box, path.substr(5));
            found.push_back(box);
        }
        at += size;
    }
    return found;
}

std::string bodyAt(File& file, Box parent, std::string_view path) {
    const std::vector<Box> boxes = boxesAt(file, parent, path);
    return boxes.empty()
               ? ""
               : file.bytesAt(boxes[0].bodyOffset,
                              std::clamp<std::int64_t>(boxes[0].end - boxes[0].bodyOffset, 0, 4096));
}

std::size_t fieldBytesIn(std::string_view body) {
    return body.starts_with('\1') ? 8 : 4;
}

struct Clock {
    /// From the header of the movie or of a track's media.
    explicit Clock(std::string_view header)
        : ticksPerSecond(std::max<std::int64_t>(1, fieldAt(header, 4 + 2 * fieldBytesIn(header), 4))),
          lengthTicks(fieldAt(header, 8 + 2 * fieldBytesIn(header), fieldBytesIn(header))) {}

    std::int64_t ticksPerSecond, lengthTicks;
};

void readEdits(std::string_view list, Clock movie, Clock media, Mp4Track& track) {
    const std::size_t size = fieldBytesIn(list);
    const double ticksPerMovieTick =
        static_cast<double>(media.ticksPerSecond) / static_cast<double>(movie.ticksPerSecond);
    int edits = 0;
    for (std::size_t at = 8; at + 2 * size <= list.size(); at += 2 * size + 4) {
        const std::int64_t start = fieldAt(list, at + size, size);
        if (start < 0) // a pause before the track starts
            continue;
        if (++edits > 1) {
            track = {.ticksPerSecond = track.ticksPerSecond, .lengthTicks = {}, .hasSeveralEdits = true};
            return;
        }
        track.delayTicks = start;
        // An edit is often in milliseconds. Where it means the end of the media, that is the exact figure.
        const double length = static_cast<double>(fieldAt(list, at, size)) * ticksPerMovieTick;
        const std::int64_t rest = media.lengthTicks - start;
        if (length > 0 && length < 0x1p40)
            track.lengthTicks = std::abs(length - static_cast<double>(rest)) < ticksPerMovieTick
                                    ? rest
                                    : std::llround(length);
    }
}

/// A tagger may have copied it from another file, so it counts only if it adds up to this one.
void readGaplessTag(const std::string& text, Clock media, Mp4Track& track) {
    constexpr std::int64_t slackTicks = 4096;
    unsigned delay = 0, padding = 0;
    unsigned long long length = 0;
    if (std::sscanf(text.c_str(), "%*x %x %x %llx", &delay, &padding, &length) != 3 || length == 0 ||
        length >> 40 != 0)
        return;
    const std::int64_t spareTicks = media.lengthTicks - static_cast<std::int64_t>(length);
    const bool isCut =
        track.hasSeveralEdits || track.delayTicks > delay ||
        (track.lengthTicks && *track.lengthTicks + slackTicks < static_cast<std::int64_t>(length));
    if (!isCut && spareTicks >= 0 && spareTicks <= slackTicks + delay + padding) {
        track.delayTicks = delay;
        track.lengthTicks = static_cast<std::int64_t>(length);
    }
}

} // namespace

std::int64_t Mp4Track::samplesIn(std::int64_t ticks, int sampleRateHz) const {
    return std::llround(static_cast<double>(ticks) * sampleRateHz / static_cast<double>(ticksPerSecond));
}

Mp4Track readMp4Track(File& file, int number, const std::string& gaplessTag) {
    const Box whole{0, file.size()};
    Mp4Track track;
    for (const Box box : boxesAt(file, whole, "moov/trak")) {
        if (word32At(bodyAt(file, box, "mdia/hdlr"), 8) != word32At("soun", 0) || number-- != 0)
            continue;
        const Clock media(bodyAt(file, box, "mdia/mdhd"));
        track.ticksPerSecond = media.ticksPerSecond;
        readEdits(bodyAt(file, box, "edts/elst"), Clock(bodyAt(file, whole, "moov/mvhd")), media, track);
        if (!boxesAt(file, whole, "moov/mvex").empty() && track.lengthTicks <= media.lengthTicks)
            track.lengthTicks.reset(); // fragments follow, which the edit may know nothing of
        readGaplessTag(gaplessTag, media, track);
        const std::uint32_t codec = word32At(bodyAt(file, box, "mdia/minf/stbl/stsd"), 12);
        for (const char* encrypted : {"drms", "enca", "aavd"})
            track.isProtected = track.isProtected || codec == word32At(encrypted, 0);
    }
    return track;
}

} // namespace lapse::formats
