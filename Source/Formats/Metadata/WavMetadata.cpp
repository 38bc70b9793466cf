#include "Formats/Metadata/WavMetadata.h"

#include "Formats/Metadata/Id3.h"
#include "Formats/System/Bytes.h"

#include <cmath>

namespace lapse::formats {
namespace {

constexpr std::size_t cueBytes = 24, samplerBytes = 36, acidBytes = 24, keyZoneBytes = 7, loopBytes = 24;
constexpr double semitoneFractions = 4294967296.0;

bool isPassedOn(std::string_view id) {
    return id == "bext" || id == "iXML" || id == "cart" || id == "axml" || id == "chna" || id == "_PMX";
}

/// Slices, playlists and object metadata, which hold times that Lapse cannot move.
bool isOnlyNamed(std::string_view id) {
    return id == "strc" || id == "plst" || id == "dbmd";
}

bool isId3Chunk(std::string_view id) {
    return id == "id3 " || id == "ID3 ";
}

std::string textUpToNul(std::string_view bytes, std::size_t offset) {
    bytes.remove_prefix(std::min(offset, bytes.size()));
    return std::string(bytes.substr(0, bytes.find('\0')));
}

std::string tagChunks(const Metadata& metadata) {
    std::string entries;
    bool needsId3 = !metadata.pictures.empty() || !metadata.chapters.empty() || !metadata.timedTexts.empty();
    for (const auto& [name, texts] : metadata.tags) {
        const std::string_view code = riffCodeFor(name);
        needsId3 = needsId3 || code.empty() || texts.size() > 1;
        if (!code.empty())
            entries += riffChunk(code, asOneText(texts) + '\0');
    }
    return (entries.empty() ? "" : riffChunk("LIST", "INFO" + entries)) +
           (needsId3 ? riffChunk("id3 ", makeId3(metadata)) : "");
}

std::string cueChunks(const std::vector<Cue>& cues) {
    std::string points = littleEndian<4>(cues.size()), descriptions;
    for (const Cue& cue : cues) {
        const std::string id = littleEndian<4>(cue.id);
        points += id + littleEndian<4>(cue.place) + "data" + littleEndian<4>(0, 0, cue.place);
        if (cue.lengthSamples > 0)
            descriptions +=
                riffChunk("ltxt", id + littleEndian<4>(cue.lengthSamples) + "rgn " + littleEndian<8>(0));
        if (!cue.label.empty())
            descriptions += riffChunk("labl", id + cue.label + '\0');
        if (!cue.note.empty())
            descriptions += riffChunk("note", id + cue.note + '\0');
    }
    return riffChunk("cue ", points) + (descriptions.empty() ? "" : riffChunk("LIST", "adtl" + descriptions));
}

std::string samplerChunk(const Metadata& metadata, int sampleRateHz) {
    const double root = metadata.rootNote.value_or(60), note = std::floor(root);
    const int nanosecondsPerSample = 1'000'000'000 / sampleRateHz;
    std::string body = littleEndian<4>(0, 0, nanosecondsPerSample, note, (root - note) * semitoneFractions, 0,
                                       0, metadata.loops.size(), 0);
    for (const Loop& loop : metadata.loops)
        body += littleEndian<4>(loop.cueId, loop.direction, loop.startFrame, loop.endFrame - 1, 0,
                                loop.playCount);
    return riffChunk("smpl", body);
}

std::string instrumentChunk(const Metadata& metadata) {
    const KeyZone& zone = *metadata.keyZone;
    const auto [note, cents] = noteAndCorrection(metadata.rootNote.value_or(60));
    return riffChunk("inst", littleEndian<1>(note, cents, zone.gainDb, zone.lowNote, zone.highNote,
                                             zone.lowVelocity, zone.highVelocity));
}

AcidLoop parseAcid(std::string_view body) {
    return {.flags = word32At(body, 0),
            .rootNote = littleEndianAt<std::uint16_t>(body, 4),
            .beats = word32At(body, 12),
            .beatsPerBar = littleEndianAt<std::uint16_t>(body, 18),
            .beatUnit = littleEndianAt<std::uint16_t>(body, 16),
            .tempoBpm = std::bit_cast<float>(word32At(body, 20))};
}

std::string acidChunk(const AcidLoop& acid) {
    constexpr int unexplained = 0x8000; // what ACID itself writes there
    return riffChunk("acid", littleEndian<4>(acid.flags) + littleEndian<2>(acid.rootNote, unexplained) +
                                 littleEndian<4>(0, acid.beats) +
                                 littleEndian<2>(acid.beatUnit, acid.beatsPerBar) +
                                 littleEndian<4>(std::bit_cast<std::uint32_t>(acid.tempoBpm)));
}

} // namespace

bool WavMetadataReader::wants(std::string_view chunkId) {
    return chunkId == "LIST" || chunkId == "cue " || chunkId == "smpl" || chunkId == "inst" ||
           chunkId == "acid" || isId3Chunk(chunkId) || isOnlyNamed(chunkId) || isPassedOn(chunkId);
}

void WavMetadataReader::add(std::string_view chunkId, std::string_view body) {
    if (isPassedOn(chunkId)) {
        metadata_.wavChunks.push_back({std::string(chunkId), std::string(body)});
    } else if (isId3Chunk(chunkId)) {
        id3_ = body;
    } else if (chunkId == "acid" && body.size() >= acidBytes) {
        metadata_.acid = parseAcid(body);
    } else if (chunkId == "inst" && body.size() >= keyZoneBytes) {
        metadata_.rootNote = metadata_.rootNote.value_or(rootNoteFrom(body[0], body[1]));
        metadata_.keyZone = {body[3] & 127, body[4] & 127, body[5] & 127, body[6] & 127,
                             static_cast<signed char>(body[2])};
    } else if (chunkId == "smpl") {
        addSampler(body);
    } else if (chunkId == "cue ") {
        for (std::size_t at = 4, left = word32At(body, 0); left > 0 && at + cueBytes <= body.size();
             at += cueBytes, --left)
            metadata_.cues.push_back({word32At(body, at), word32At(body, at + 20), 0, {}, {}});
    } else if (chunkId != "LIST") {
        leaveOut(chunkId);
    } else {
        for (std::size_t at = 4; at + 8 <= body.size();) {
            const std::string_view entry = body.substr(at + 8, word32At(body, at + 4));
            addListEntry(body.substr(0, 4), body.substr(at, 4), entry);
            at += 8 + entry.size();
            if (at < body.size() && body[at] == '\0') // not every writer pads
                ++at;
        }
    }
}

void WavMetadataReader::leaveOut(std::string_view chunkId) {
    metadata_.unread.insert("the '" + std::string(chunkId) + "' chunk");
}

void WavMetadataReader::addListEntry(std::string_view listType, std::string_view id, std::string_view body) {
    if (listType == "INFO")
        addTag(metadata_.tags, tagNameForRiff(id), textUpToNul(body, 0));
    else if (id == "labl")
        descriptionsByCueId_[word32At(body, 0)].label = textUpToNul(body, 4);
    else if (id == "note")
        descriptionsByCueId_[word32At(body, 0)].note = textUpToNul(body, 4);
    else if (id == "ltxt")
        descriptionsByCueId_[word32At(body, 0)].lengthSamples = word32At(body, 4);
}

void WavMetadataReader::addSampler(std::string_view body) {
    metadata_.rootNote = std::min(word32At(body, 12), 127U) + word32At(body, 16) / semitoneFractions;
    for (std::size_t at = samplerBytes, left = word32At(body, 28); left > 0 && at + loopBytes <= body.size();
         at += loopBytes, --left) {
        const std::uint32_t type = word32At(body, at + 4);
        metadata_.loops.push_back({.cueId = word32At(body, at),
                                   .startFrame = word32At(body, at + 8),
                                   .endFrame = std::int64_t{word32At(body, at + 12)} + 1,
                                   .direction = static_cast<Loop::Direction>(type <= 2 ? type : 0),
                                   .playCount = word32At(body, at + 20)});
    }
}

Metadata WavMetadataReader::result() const {
    Metadata metadata = metadata_;
    readId3(id3_, metadata); // last, because unlike INFO it says how its text is encoded
    for (Cue& cue : metadata.cues)
        if (const auto found = descriptionsByCueId_.find(cue.id); found != descriptionsByCueId_.end())
            cue = {cue.id, cue.place, found->second.lengthSamples, found->second.label, found->second.note};
    return metadata;
}

std::string wavMetadataChunks(const Metadata& metadata, int sampleRateHz, Warnings& warnings) {
    Metadata kept = metadata;
    if (std::erase_if(kept.cues, [](const Cue& cue) { return cue.place + cue.lengthSamples > UINT32_MAX; }) +
            std::erase_if(kept.loops, [](const Loop& loop) { return loop.endFrame > UINT32_MAX; }) >
        0)
        warnings.emplace_back(
            "cue and loop points beyond frame 4294967295 do not fit in WAV and are left out");

    std::string chunks;
    for (const WavChunk& chunk : kept.wavChunks)
        chunks += riffChunk(chunk.id, chunk.body);
    chunks += tagChunks(kept);
    if (!kept.cues.empty())
        chunks += cueChunks(kept.cues);
    if (kept.rootNote || !kept.loops.empty())
        chunks += samplerChunk(kept, sampleRateHz);
    if (kept.keyZone)
        chunks += instrumentChunk(kept);
    if (kept.acid)
        chunks += acidChunk(*kept.acid);
    return chunks;
}

} // namespace lapse::formats
