#include "Formats/Metadata/AiffMetadata.h"

#include "Formats/Metadata/Id3.h"
#include "Formats/System/Bytes.h"

namespace lapse::formats {
namespace {

constexpr std::size_t instrumentBytes = 20, maxAiffLoops = 2, maxAiffCues = 32000, maxLabelBytes = 255;

std::string aiffChunk(const std::string& id, const std::string& body) {
    return paddedToEven(id + bigEndian<4>(body.size()) + body);
}

std::vector<Cue> parseMarkers(std::string_view body) {
    std::vector<Cue> cues;
    for (std::size_t at = 2; at + 7 <= body.size() && cues.size() < bigEndianAt(body, 0, 2);) {
        const std::size_t labelBytes = bigEndianAt(body, at + 6, 1);
        const std::string_view label = body.substr(at + 7, labelBytes);
        cues.push_back({bigEndianAt(body, at, 2),
                        bigEndianAt(body, at + 2, 4),
                        0,
                        std::string(label.substr(0, label.find('\0'))),
                        {}});
        at += 6 + (labelBytes + 2) / 2 * 2;
    }
    return cues;
}

/// Markers that only serve a loop stop being cues.
void parseInstrument(std::string_view body, Metadata& metadata) {
    metadata.rootNote = rootNoteFrom(body[0], body[1]);
    metadata.keyZone = {body[2] & 127, body[3] & 127, body[4] & 127, body[5] & 127,
                        static_cast<std::int16_t>(bigEndianAt(body, 6, 2))};
    std::vector<std::uint32_t> usedIds;
    for (const std::size_t at : {8, 14}) {
        const std::uint32_t mode = bigEndianAt(body, at, 2);
        const auto start = std::ranges::find(metadata.cues, bigEndianAt(body, at + 2, 2), &Cue::id);
        const auto end = std::ranges::find(metadata.cues, bigEndianAt(body, at + 4, 2), &Cue::id);
        if (mode == 0 || start == metadata.cues.end() || end == metadata.cues.end() ||
            start->place >= end->place)
            continue;
        metadata.loops.push_back({0, start->place, end->place,
                                  mode == 2 ? Loop::Direction::alternating : Loop::Direction::forward, 0});
        usedIds.insert(usedIds.end(), {start->id, end->id});
    }
    std::erase_if(metadata.cues, [&](const Cue& cue) { return std::ranges::count(usedIds, cue.id) > 0; });
}

} // namespace

void readAiffMetadata(File& file, Metadata& metadata) {
    std::string instrument;
    for (std::int64_t at = 12; at + 8 <= file.size();) {
        const std::string head = file.bytesAt(at, 8);
        const std::int64_t size = bigEndianAt(head, 4, 4);
        const auto body = [&] { return file.bytesAt(at + 8, std::min(size, maxMetadataBytes)); };
        if (size == 0 && !head.starts_with("ANNO")) // what follows an unknown length is audio
            break;
        if (head.starts_with("MARK"))
            metadata.cues = parseMarkers(body());
        if (head.starts_with("INST"))
            instrument = body();
        if (head.starts_with("ID3 ") || head.starts_with("id3 "))
            readId3(body(), metadata);
        if (size > maxMetadataBytes && !head.starts_with("SSND"))
            metadata.unread.insert(oversizedMetadata);
        if (head.starts_with("basc") || head.starts_with("trns"))
            metadata.unread.insert("the Apple Loops beats and slices");
        at += 8 + size + size % 2;
    }
    if (instrument.size() == instrumentBytes)
        parseInstrument(instrument, metadata);
}

void appendAiffMetadata(File& file, const Metadata& metadata, Warnings& warnings) {
    std::string markers, loops;
    int markerCount = 0;
    const auto addMarker = [&](std::int64_t place, std::string_view label) {
        label = label.substr(0, maxLabelBytes);
        markers += paddedToEven(
            (bigEndian<2>(++markerCount) + bigEndian<4>(place) + bigEndian<1>(label.size())).append(label));
        return markerCount;
    };
    for (const Cue& cue : std::span(metadata.cues).first(std::min(metadata.cues.size(), maxAiffCues)))
        addMarker(cue.place, cue.label);
    for (const Loop& loop : std::span(metadata.loops).first(std::min(metadata.loops.size(), maxAiffLoops))) {
        const int startId = addMarker(loop.startFrame, "loop start"),
                  endId = addMarker(loop.endFrame, "loop end");
        loops += bigEndian<2>(loop.direction == Loop::Direction::alternating ? 2 : 1, startId, endId);
    }
    if (metadata.loops.size() > maxAiffLoops || metadata.cues.size() > maxAiffCues)
        warnings.emplace_back("aiff holds 2 loops and 32000 cues; the rest are left out");

    std::string chunks = markerCount > 0 ? aiffChunk("MARK", bigEndian<2>(markerCount) + markers) : "";
    if (metadata.rootNote || !loops.empty()) {
        const auto [note, cents] = noteAndCorrection(metadata.rootNote.value_or(60));
        const KeyZone zone = metadata.keyZone.value_or(KeyZone());
        std::string body =
            bigEndian<1>(note, cents, zone.lowNote, zone.highNote, zone.lowVelocity, zone.highVelocity) +
            bigEndian<2>(zone.gainDb) + loops;
        body.resize(instrumentBytes);
        chunks += aiffChunk("INST", body);
    }
    if (const std::string id3 = makeId3(metadata); !id3.empty())
        chunks += aiffChunk("ID3 ", id3);
    if (chunks.empty())
        return;
    file.seek(file.size());
    file.write(std::string(file.size() % 2, '\0') + chunks);
    const std::int64_t formBytes = file.size() - 8;
    file.seek(4);
    file.write(bigEndian<4>(formBytes));
}

} // namespace lapse::formats
