#include "Formats/Audio/SndfileReader.h"

#include "Formats/Audio/OggLinks.h"
#include "Formats/Metadata/AiffMetadata.h"
#include "Formats/Metadata/XiphComments.h"
#include "Formats/System/Bytes.h"
#include "Formats/System/Text.h"

#include <algorithm>
#include <cmath>

namespace lapse::formats {
namespace {

std::optional<SampleFormat> depthOf(int format) {
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return SampleFormat::int8;
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_20:
    case SF_FORMAT_ALAC_24:
    case SF_FORMAT_DWVW_24:
        return SampleFormat::int24;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_ALAC_32:
        return SampleFormat::int32;
    case SF_FORMAT_FLOAT:
        return SampleFormat::float32;
    case SF_FORMAT_DOUBLE:
        return SampleFormat::float64;
    case SF_FORMAT_VORBIS:
    case SF_FORMAT_OPUS:
    case SF_FORMAT_MPEG_LAYER_I:
    case SF_FORMAT_MPEG_LAYER_II:
    case SF_FORMAT_MPEG_LAYER_III:
        return {};
    default: // mu-law, ADPCM and their kin decode to 16 bits
        return SampleFormat::int16;
    }
}

/// libsndfile shortens a truncated file to what is there, and says so only in its log.
bool logShowsTruncation(const std::string& log) {
    for (const std::string_view chunk : {"SSND : ", "data : ", "Data Size   : "})
        if (const std::size_t at = log.find(chunk); at != std::string::npos) {
            const std::string line = log.substr(at + chunk.size(), log.find('\n', at) - at - chunk.size());
            long long stated = 0, present = 0;
            if (std::sscanf(line.c_str(), "%lld (should be %lld", &stated, &present) == 2 && stated > present)
                return true;
        }
    return false;
}

struct CafChunk {
    std::string id;
    std::int64_t bodyOffset = 0;
    std::uint64_t statedBytes = 0, presentBytes = 0;
};

/// Up to the first that runs past the end. Empty for any other format.
std::vector<CafChunk> cafChunksIn(File& file) {
    constexpr std::size_t maxChunks = 1000;
    std::vector<CafChunk> chunks;
    if (file.bytesAt(0, 4) != "caff")
        return chunks;
    for (std::int64_t at = 8; at + 12 <= file.size() && chunks.size() < maxChunks;) {
        const std::string head = file.bytesAt(at, 12);
        const std::uint64_t stated = std::uint64_t{bigEndianAt(head, 4, 4)} << 32 | bigEndianAt(head, 8, 4);
        chunks.push_back(
            {head.substr(0, 4), at + 12, stated, std::min<std::uint64_t>(stated, file.size() - at - 12)});
        at += 12 + static_cast<std::int64_t>(chunks.back().presentBytes);
    }
    return chunks;
}

/// libsndfile refuses a CAF file whose audio is shorter than stated, or of unstated length as on a pipe,
/// so it is shown the length that is there.
FileView viewWithTrueCafLength(File& file, bool& isCutShort) {
    const std::vector<CafChunk> chunks = cafChunksIn(file);
    if (chunks.empty() || chunks.back().presentBytes == chunks.back().statedBytes)
        return {};
    const CafChunk& last = chunks.back();
    isCutShort = last.statedBytes != UINT64_MAX;
    return last.id == "data" ? FileView{0, last.bodyOffset - 8, bigEndian<8>(last.presentBytes)} : FileView{};
}

} // namespace

SndfileReader::SndfileReader(File& file, const std::optional<WavHeader>& wav)
    : sndfile_(file, SFM_READ, format_, viewWithTrueCafLength(file, isDamaged_)) {
    if (!readsCorrectly())
        return;
    if (int rateHz = 48000;
        codec() == SF_FORMAT_OPUS) { // it would take the header's word for the input's rate
        sndfile_.command(SFC_SET_ORIGINAL_SAMPLERATE, &rateHz, sizeof rateHz);
        sndfile_.command(SFC_GET_CURRENT_SF_INFO, &format_, sizeof format_);
    }
    requireWithinLimits(format_.samplerate, format_.channels, file.name());
    if (wav) {
        info_ = wav->info;
        warnings_ = wav->warnings;
        isDamaged_ = wav->dataOffset + wav->statedDataBytes.value_or(0) > file.size();
        format_.frames = std::min<std::int64_t>(format_.frames, info_.sampleCount.value_or(INT64_MAX));
    }
    info_.sampleRateHz = format_.samplerate;
    info_.channels = format_.channels;
    info_.sampleFormat = depthOf(format_.format);
    info_.isAppleLossless = isAlac();
    constexpr std::int64_t implausibleSamples = std::int64_t{1} << 40; // "unknown" is SF_COUNT_MAX
    info_.sampleCount = format_.frames < implausibleSamples ? std::optional(format_.frames) : std::nullopt;
    if (wav)
        return;

    const std::int64_t decodersPosition = file.position();
    readMetadata(file);
    readLayout(file);
    isDamaged_ = isDamaged_ || logShowsTruncation(sndfile_.log()) ||
                 (container() == SF_FORMAT_OGG && findOggLinks(file).isCutShort);
    file.seek(decodersPosition);
}

bool SndfileReader::readsCorrectly() {
    if (!sndfile_.isOpen() || container() == SF_FORMAT_VOC) // whose blocks' headers it takes for samples
        return false;
    // It takes W64's extensible floats for integers, and leaves ALAC's channels in the codec's order.
    if (container() == SF_FORMAT_W64 && codec() == SF_FORMAT_PCM_32)
        return sndfile_.log().find("WAVE_FORMAT_EXTENSIBLE") == std::string::npos;
    return !isAlac() || format_.channels <= 2;
}

std::optional<std::string> SndfileReader::complaint() const {
    if (sndfile_.isOpen() || sndfile_.openError() == SF_ERR_UNRECOGNISED_FORMAT)
        return {};
    return sndfile_.describe(sndfile_.openError());
}

void SndfileReader::readMetadata(File& file) {
    if (container() == SF_FORMAT_OGG) {
        info_.metadata =
            readXiphComments(file, codec() == SF_FORMAT_OPUS ? XiphFormat::opus : XiphFormat::vorbis,
                             static_cast<double>(info_.sampleCount.value_or(0)) / info_.sampleRateHz);
        return;
    }
    for (const auto& [name, type] : sndfileTags)
        if (const char* text = sndfile_.tag(type))
            addTag(info_.metadata.tags, name, text);
    if (container() == SF_FORMAT_AIFF)
        readAiffMetadata(file, info_.metadata);
    // Apple Loops state their beats, from which libsndfile works out a tempo.
    if (SF_LOOP_INFO loop{}; sndfile_.command(SFC_GET_LOOP_INFO, &loop, sizeof loop) == SF_TRUE &&
                             loop.loop_mode != SF_LOOP_NONE && std::isnormal(loop.bpm))
        info_.metadata.tags.insert({"BPM", {shortNumber(loop.bpm, 5)}});
    for (const CafChunk& chunk : cafChunksIn(file))
        if (chunk.id == "mark" || chunk.id == "regn" || chunk.id == "inst")
            info_.metadata.unread.insert("the '" + chunk.id + "' chunk");
}

void SndfileReader::readLayout(File& file) {
    // Opus has Vorbis's order only in its mapping families 0 and 1. The others have no speakers.
    constexpr std::int64_t opusFamilyAt = 46;
    if (codec() == SF_FORMAT_OPUS && bigEndianAt(file.bytesAt(opusFamilyAt, 1), 0, 1) > 1)
        return;
    fileOrder_ =
        container() == SF_FORMAT_OGG ? vorbisSpeakers(info_.channels) : sndfile_.speakers(info_.channels);
    info_.speakerMask = maskOf(fileOrder_);
    wavOrder_ = speakersOf(info_.speakerMask);
}

std::size_t SndfileReader::read(std::span<float> interleaved) {
    const std::int64_t wanted =
        std::min<std::int64_t>(std::ssize(interleaved) / info_.channels, format_.frames - samplesRead_);
    const std::int64_t sampleCount = std::max<std::int64_t>(sndfile_.read(interleaved.data(), wanted), 0);
    isDamaged_ = isDamaged_ || sndfile_.lastError() != SF_ERR_NO_ERROR;
    samplesRead_ += sampleCount;
    reorderChannels(interleaved.first(sampleCount * info_.channels), fileOrder_, wavOrder_);
    return sampleCount;
}

bool SndfileReader::seek(std::int64_t sample) {
    samplesRead_ = sample;
    return sample <= format_.frames && sndfile_.seek(sample);
}

Warnings SndfileReader::warnings() const {
    Warnings all = warnings_;
    if (isDamaged_ || samplesRead_ < info_.sampleCount)
        all.emplace_back(truncationWarning);
    return all;
}

} // namespace lapse::formats
