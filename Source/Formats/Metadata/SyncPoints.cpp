#include "Formats/Metadata/SyncPoints.h"

#include "Formats/System/Bytes.h"
#include "Formats/System/Text.h"

namespace lapse::formats {
namespace {

/// The text of the first element of this name, as a part of `xml`.
std::optional<std::string_view> elementIn(std::string_view xml, const std::string& name) {
    const std::size_t start = xml.find("<" + name + ">"), end = xml.find("</" + name + ">", start);
    if (end == xml.npos)
        return {};
    return xml.substr(0, end).substr(start + name.size() + 2);
}

std::int64_t countIn(std::string_view xml, const std::string& name) {
    std::string text(elementIn(xml, name).value_or(""));
    std::erase_if(text, [](char letter) { return letter >= 0 && letter <= ' '; });
    return static_cast<std::int64_t>(std::clamp<double>(parseNumber(text).value_or(0), 0, UINT32_MAX));
}

/// iXML splits a count of samples into two elements of 32 bits.
std::int64_t longCountIn(std::string_view xml, const std::string& high, const std::string& low) {
    return std::min<std::int64_t>(countIn(xml, high), 0xFFFF) << 32 | countIn(xml, low);
}

void setCount(std::string& xml, const std::string& name, std::int64_t count) {
    if (const auto text = elementIn(xml, name))
        xml.replace(text->data() - xml.data(), text->size(), std::to_string(count));
}

std::string movedSyncPoint(std::string point, std::int64_t startSinceMidnight, const Retiming& retiming) {
    const std::int64_t origin = elementIn(point, "SYNC_POINT_TYPE") == "ABSOLUTE" ? startSinceMidnight : 0;
    const std::int64_t sample = longCountIn(point, "SYNC_POINT_HIGH", "SYNC_POINT_LOW") - origin;
    if (sample < 0)
        return point;
    const auto [start, end] =
        std::minmax({retiming.outputSampleFor(sample),
                     retiming.outputSampleFor(sample + countIn(point, "SYNC_POINT_EVENT_DURATION"))});
    setCount(point, "SYNC_POINT_HIGH", (origin + start) >> 32);
    setCount(point, "SYNC_POINT_LOW", (origin + start) & UINT32_MAX);
    setCount(point, "SYNC_POINT_EVENT_DURATION", end - start);
    return point;
}

std::string withMovedSyncPoints(std::string_view xml, const Retiming& retiming) {
    const std::int64_t startSinceMidnight =
        longCountIn(xml, "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI", "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO");
    std::string moved;
    while (const auto point = elementIn(xml, "SYNC_POINT")) {
        const std::size_t start = point->data() - xml.data();
        moved.append(xml.substr(0, start))
            .append(movedSyncPoint(std::string(*point), startSinceMidnight, retiming));
        xml.remove_prefix(start + point->size());
    }
    return moved.append(xml);
}

/// AES46 has eight timers, each a four-letter use and a sample.
void moveCartTimers(std::string& cart, const Retiming& retiming) {
    constexpr std::size_t firstTimerAt = 684, timerBytes = 8, timersEnd = firstTimerAt + 8 * timerBytes;
    for (std::size_t at = firstTimerAt; at + timerBytes <= std::min(timersEnd, cart.size()); at += timerBytes)
        if (const std::uint32_t sample = word32At(cart, at + 4);
            word32At(cart, at) != 0 && sample != UINT32_MAX)
            cart.replace(
                at + 4, 4,
                littleEndian<4>(std::min<std::int64_t>(retiming.outputSampleFor(sample), UINT32_MAX)));
}

} // namespace

void moveSyncPoints(WavChunk& chunk, const Retiming& retiming) {
    if (chunk.id == "iXML")
        chunk.body = withMovedSyncPoints(chunk.body, retiming);
    else if (chunk.id == "cart")
        moveCartTimers(chunk.body, retiming);
}

} // namespace lapse::formats
