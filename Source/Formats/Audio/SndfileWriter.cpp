#include "Formats/Audio/SndfileWriter.h"

#include "Formats/Metadata/AiffMetadata.h"
#include "Formats/Metadata/Id3.h"
#include "Formats/Metadata/XiphComments.h"
#include "Formats/System/Text.h"

#include <algorithm>

namespace lapse::formats {
namespace {

SF_INFO sndfileFormat(Container container, const AudioInfo& info) {
    constexpr std::array<int, containerNames.size()> containers{SF_FORMAT_WAV,
                                                                SF_FORMAT_AIFF,
                                                                SF_FORMAT_CAF,
                                                                SF_FORMAT_FLAC,
                                                                SF_FORMAT_OGG | SF_FORMAT_VORBIS,
                                                                SF_FORMAT_OGG | SF_FORMAT_OPUS,
                                                                SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III};
    constexpr std::array<int, sampleFormatNames.size()> depths{SF_FORMAT_PCM_S8, SF_FORMAT_PCM_16,
                                                               SF_FORMAT_PCM_24, SF_FORMAT_PCM_32,
                                                               SF_FORMAT_FLOAT,  SF_FORMAT_DOUBLE};
    SF_INFO format{};
    format.samplerate = info.sampleRateHz;
    format.channels = info.channels;
    format.format = containers[static_cast<std::size_t>(container)] |
                    (info.sampleFormat ? depths[static_cast<std::size_t>(*info.sampleFormat)] : 0);
    return format;
}

/// An MP3 file starts with its tags, which the encoder is not to see.
FileView viewAfterId3(Container container, File& file, const Metadata& metadata) {
    if (container == Container::mp3)
        file.write(makeId3(metadata));
    return {file.position(), 0, {}};
}

std::string hexadecimal(std::uint32_t mask) {
    std::array<char, 16> text{};
    std::snprintf(text.data(), text.size(), "0x%04X", mask);
    return text.data();
}

} // namespace

SndfileWriter::SndfileWriter(Container container, File& file, AudioInfo info)
    : container_(container), file_(file), info_(std::move(info)), format_(sndfileFormat(container, info_)),
      sndfile_(file, SFM_WRITE, format_, viewAfterId3(container, file, info_.metadata)) {
    if (!sndfile_.isOpen())
        throw FileError(file.name(), "cannot write it as " + nameOf(container) + ": " +
                                         sndfile_.describe(sndfile_.openError()));
    if (info_.sampleFormat && !isFloat(*info_.sampleFormat))
        quantiser_.emplace(*info_.sampleFormat, info_.channels);
    else if (info_.sampleFormat)
        sndfile_.command(SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE); // it holds the time of day
    if (container_ == Container::ogg || container_ == Container::mp3) {
        double compression = container_ == Container::ogg ? 0.4 : 0.2; // oggenc -q 6, lame -V 2
        sndfile_.command(SFC_SET_COMPRESSION_LEVEL, &compression, sizeof compression);
    }

    writeLayout();
    writeTags();
    noteWhatIsLeftOut();
}

void SndfileWriter::writeTags() {
    if (container_ != Container::aiff && container_ != Container::caf)
        return;
    constexpr std::size_t maxTextBytes = 1000; // libsndfile builds the header in a buffer of limited size
    std::vector<std::string> leftOut;
    for (const auto& [name, text] : info_.metadata.tags) {
        const auto known = std::ranges::find(sndfileTags, name, [](const auto& tag) { return tag.first; });
        if (known != sndfileTags.end() && text.size() <= maxTextBytes)
            sndfile_.setTag(known->second, asUtf8(text));
        else if (container_ == Container::caf) // AIFF has them all in its ID3 chunk
            leftOut.push_back(name);
    }
    if (!leftOut.empty())
        warnings_.push_back("these tags are left out of caf: " + joined(leftOut, ", "));
}

void SndfileWriter::noteWhatIsLeftOut() {
    const Metadata& metadata = info_.metadata;
    const std::string leftOut = " left out of " + nameOf(container_);
    if (container_ != Container::aiff && !(metadata.cues.empty() && metadata.loops.empty()))
        warnings_.push_back("cue and loop points are" + leftOut + "; wav and aiff keep them");
    if (container_ != Container::aiff && metadata.rootNote)
        warnings_.push_back("the sampler's root note and key range (smpl, inst) are" + leftOut +
                            "; wav and aiff keep them");
    if (container_ == Container::caf && !(metadata.pictures.empty() && metadata.chapters.empty()))
        warnings_.push_back("pictures and chapters are" + leftOut + "; the other formats keep them");

    std::vector<std::string> chunks(metadata.acid ? 1 : 0, "acid");
    for (const WavChunk& chunk : metadata.wavChunks)
        chunks.push_back(chunk.id);
    if (!chunks.empty())
        warnings_.push_back("these chunks are" + leftOut + ": " + joined(chunks, ", ") + "; wav keeps them");
}

void SndfileWriter::writeLayout() {
    const std::uint32_t usual = usualSpeakerMask(info_.channels), mask = info_.speakerMask;
    bool isKept = mask == 0 || isSameLayout(mask, usual);
    if (container_ == Container::ogg || container_ == Container::opus) {
        fileOrder_ = vorbisSpeakers(info_.channels);
        wavOrder_ = speakersOf(usual);
    } else if (container_ == Container::flac && mask != 0 && mask != usual) {
        info_.metadata.tags[speakerMaskTag] = hexadecimal(mask);
        isKept = true;
    } else if ((container_ == Container::aiff || container_ == Container::caf) && info_.channels > 2 &&
               mask != 0) {
        const Speakers speakers = speakersOf(isKept ? usual : mask);
        isKept = std::ssize(speakers) == info_.channels && sndfile_.setSpeakers(speakers);
    }
    if (!isKept || info_.isAmbisonic)
        warnings_.push_back("this speaker layout cannot be marked in " + nameOf(container_) +
                            "; wav keeps it");
}

void SndfileWriter::write(std::span<const float> interleaved) {
    const std::int64_t sampleCount = std::ssize(interleaved) / info_.channels;
    isEmpty_ = isEmpty_ && sampleCount == 0;
    if (quantiser_) {
        const auto integers = quantiser_->quantise(interleaved);
        words_.assign(integers.begin(), integers.end());
        for (const int unusedBits = 32 - 8 * bytesPerSample(*info_.sampleFormat);
             std::int32_t & word : words_)
            word <<= unusedBits;
        sndfile_.write(words_.data(), sampleCount);
    } else {
        reordered_.assign(interleaved.begin(), interleaved.end());
        reorderChannels(reordered_, wavOrder_, fileOrder_);
        sndfile_.write(reordered_.data(), sampleCount);
    }
    if (container_ == Container::aiff && file_.position() > INT32_MAX)
        throw FileError(file_.name(), "aiff cannot hold more than 2 GB; use wav, caf or flac");
}

Warnings SndfileWriter::finish() {
    if (isEmpty_) // FLAC would otherwise be left without a header
        sndfile_.command(SFC_UPDATE_HEADER_NOW, nullptr, 0);
    sndfile_.close();
    if (container_ == Container::aiff)
        appendAiffMetadata(file_, info_.metadata, warnings_);
    if (container_ == Container::flac || container_ == Container::ogg || container_ == Container::opus)
        writeXiphComments(file_,
                          container_ == Container::flac  ? XiphFormat::flac
                          : container_ == Container::ogg ? XiphFormat::vorbis
                                                         : XiphFormat::opus,
                          info_.metadata);
    return warnings_;
}

} // namespace lapse::formats
