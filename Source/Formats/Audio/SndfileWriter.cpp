#include "Formats/Audio/SndfileWriter.h"

#include "Formats/Metadata/AiffMetadata.h"
#include "Formats/Metadata/Id3.h"
#include "Formats/Metadata/XiphComments.h"
#include "Formats/System/Text.h"

#include <algorithm>

namespace lapse::formats {
namespace {

SF_INFO sndfileFormat(Container container, const AudioInfo& info) {
    const int kind = container == Container::aiff   ? SF_FORMAT_AIFF
                     : container == Container::caf  ? SF_FORMAT_CAF
                     : container == Container::flac ? SF_FORMAT_FLAC
                                                    : SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III;
    constexpr std::array<int, sampleFormatNames.size()> depths{SF_FORMAT_PCM_S8, SF_FORMAT_PCM_16,
                                                               SF_FORMAT_PCM_24, SF_FORMAT_PCM_32,
                                                               SF_FORMAT_FLOAT,  SF_FORMAT_DOUBLE};
    SF_INFO format{};
    format.samplerate = info.sampleRateHz;
    format.channels = info.channels;
    format.format = kind | (info.sampleFormat ? depths[static_cast<std::size_t>(*info.sampleFormat)] : 0);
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
    if (container_ == Container::mp3)
        setMp3Bitrate();
    writeLayout();
    writeTags();
}

void SndfileWriter::writeTags() {
    if (container_ != Container::aiff && container_ != Container::caf)
        return;
    constexpr std::size_t maxTextBytes = 1000; // libsndfile builds the header in a buffer of limited size
    std::vector<std::string> leftOut;
    for (const auto& [name, texts] : info_.metadata.tags) {
        const std::string text = asOneText(texts);
        const auto known = std::ranges::find(sndfileTags, name, [](const auto& tag) { return tag.first; });
        if (known != sndfileTags.end() && text.size() <= maxTextBytes)
            sndfile_.setTag(known->second, asUtf8(text));
        else if (container_ == Container::caf) // AIFF has them all in its ID3 chunk
            leftOut.push_back(name);
    }
    if (!leftOut.empty())
        warnings_.push_back("these tags are left out of caf: " + joined(leftOut, ", "));
}

/// libsndfile takes a bitrate as a share of the way from the highest down to the lowest.
void SndfileWriter::setMp3Bitrate() {
    double compression = 0.2; // lame -V 2
    if (const auto kbps = info_.bitrateKbps) {
        const auto [lowest, highest] = info_.sampleRateHz >= 32000   ? std::pair(32, 320)
                                       : info_.sampleRateHz >= 16000 ? std::pair(8, 160)
                                                                     : std::pair(8, 64);
        requireBitrateWithin(lowest, highest, info_, file_.name());
        // A frame has only certain sizes. Between them, the rate is an average.
        const int step = *kbps <= 64                             ? 8
                         : *kbps <= (highest == 320 ? 128 : 160) ? 16
                         : *kbps <= 256                          ? 32
                                                                 : 64;
        int mode = *kbps % step == 0 ? SF_BITRATE_MODE_CONSTANT : SF_BITRATE_MODE_AVERAGE;
        sndfile_.command(SFC_SET_BITRATE_MODE, &mode, sizeof mode);
        compression = std::max(0.0, (highest - *kbps - 0.1) / (highest - lowest)); // it rounds down
    }
    sndfile_.command(SFC_SET_COMPRESSION_LEVEL, &compression, sizeof compression);
}

void SndfileWriter::writeLayout() {
    const std::uint32_t usual = usualSpeakerMask(info_.channels), mask = info_.speakerMask;
    bool isKept = mask == 0 || isSameLayout(mask, usual);
    if (container_ == Container::flac && mask != 0 && mask != usual) {
        info_.metadata.tags[speakerMaskTag] = {hexadecimal(mask)};
        isKept = true;
    } else if ((container_ == Container::aiff || container_ == Container::caf) && info_.channels > 2 &&
               mask != 0) {
        const Speakers speakers = speakersOf(isKept ? usual : mask);
        isKept = std::ssize(speakers) == info_.channels && sndfile_.setSpeakers(speakers);
    }
    if (!isKept || info_.isAmbisonic)
        warnings_.emplace_back(layoutWarning);
}

void SndfileWriter::write(std::span<const float> interleaved) {
    const std::int64_t sampleCount = std::ssize(interleaved) / info_.channels;
    isEmpty_ = isEmpty_ && sampleCount == 0;
    if (quantiser_) {
        sndfile_.write(quantiser_->quantiseToTopBits(interleaved).data(), sampleCount);
    } else {
        sndfile_.write(interleaved.data(), sampleCount);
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
    if (container_ == Container::flac)
        writeXiphComments(file_, XiphFormat::flac, info_.metadata);
    return warnings_;
}

} // namespace lapse::formats
