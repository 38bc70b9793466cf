#include "Formats/Audio/FlacReader.h"

#include "Formats/Audio/ChannelLayout.h"
#include "Formats/Audio/Conformer.h"
#include "Formats/Audio/JoinedReader.h"
#include "Formats/Audio/OggLinks.h"
#include "Formats/Metadata/Id3.h"
#include "Formats/Metadata/XiphComments.h"
#include "Formats/System/HeldError.h"
#include "Formats/System/SharedLibrary.h"

#include <FLAC/stream_decoder.h>

#include <cmath>

namespace lapse::formats {
namespace {

struct LibFlac {
    SharedLibrary library{"FLAC", FLAC_API_VERSION_CURRENT - FLAC_API_VERSION_AGE};
    LAPSE_IMPORT(FLAC__stream_decoder_new);
    LAPSE_IMPORT(FLAC__stream_decoder_delete);
    LAPSE_IMPORT(FLAC__stream_decoder_init_stream);
    LAPSE_IMPORT(FLAC__stream_decoder_init_ogg_stream);
    LAPSE_IMPORT(FLAC__stream_decoder_set_metadata_respond);
    LAPSE_IMPORT(FLAC__stream_decoder_process_until_end_of_metadata);
    LAPSE_IMPORT(FLAC__stream_decoder_process_single);
    LAPSE_IMPORT(FLAC__stream_decoder_get_state);
    LAPSE_IMPORT(FLAC__stream_decoder_flush);
    LAPSE_IMPORT(FLAC__stream_decoder_seek_absolute);
};

class FlacReader final : public AudioReader {
public:
    FlacReader(File& file, std::int64_t startByte, XiphFormat format, SoundFormat widest = {},
               bool seeks = false)
        : file_(file), flac_(importFor<LibFlac>(file.name())),
          decoder_(flac_.FLAC__stream_decoder_new(), flac_.FLAC__stream_decoder_delete) {
        if (!decoder_)
            throw std::bad_alloc();
        file_.seek(startByte);
        flac_.FLAC__stream_decoder_set_metadata_respond(decoder_.get(), FLAC__METADATA_TYPE_CUESHEET);
        const auto start = format == XiphFormat::flac ? flac_.FLAC__stream_decoder_init_stream
                                                      : flac_.FLAC__stream_decoder_init_ogg_stream;
        // A decoder that can seek also goes back after damage, which changes what it makes of it.
        if (start(decoder_.get(), readBytes, seeks ? seekBytes : nullptr, seeks ? tellBytes : nullptr,
                  seeks ? countBytes : nullptr, seeks ? isAtEnd : nullptr, takeFrame, takeMetadata, noteError,
                  this) == FLAC__STREAM_DECODER_INIT_STATUS_OK)
            flac_.FLAC__stream_decoder_process_until_end_of_metadata(decoder_.get());
        error_.rethrow();
        if (info_.sampleRateHz == 0)
            throw FileError(file_.name(), "its FLAC header is damaged");

        const std::int64_t decodersPosition = file_.position();
        info_.metadata = readXiphComments(
            file_, format, static_cast<double>(info_.sampleCount.value_or(0)) / info_.sampleRateHz);
        isDamaged_ = isDamaged_ || (format == XiphFormat::oggFlac && findOggLinks(file_).isCutShort);
        file_.seek(decodersPosition);
        if (hasCueSheet_)
            info_.metadata.unread.insert("the cue sheet");
        const std::string stated = takeTag(info_.metadata.tags, speakerMaskTag);
        info_.speakerMask = !stated.empty()
                                ? static_cast<std::uint32_t>(std::strtoul(stated.c_str(), nullptr, 16))
                                : usualSpeakerMask(info_.channels);
        statedSamples_ = info_.sampleCount;
        widest_ = formatOf(info_);
        widest_.widenTo(widest);
        if (widest_ != formatOf(info_))
            info_.sampleCount.reset();
        setFormat(info_, widest_);
        conformer_.emplace([this] { return nextFrame(); }, widest_, file_.name());
    }

    /// Each frame says its own rate and channels. Decoding all of them twice would be slow, so this looks at
    /// some, evenly spread. It uses the reader up.
    SoundFormat findWidestFormat() {
        constexpr int places = 32;
        for (int place = 1; place < places; ++place) {
            flac_.FLAC__stream_decoder_flush(decoder_.get());
            file_.seek(file_.size() / places * place);
            flac_.FLAC__stream_decoder_process_single(decoder_.get());
            error_.rethrow();
            if (!std::exchange(decoded_, {}).empty())
                widest_.widenTo(frameFormat_);
        }
        return widest_;
    }

    [[nodiscard]] const AudioInfo& info() const override { return info_; }

    [[nodiscard]] Warnings warnings() const override {
        return isDamaged_ || samplesDecoded_ < statedSamples_ ? Warnings{truncationWarning} : Warnings{};
    }

    std::size_t read(std::span<float> interleaved) override { return conformer_->read(interleaved); }

    bool seek(std::int64_t sample) override {
        decoded_.clear();
        flac_.FLAC__stream_decoder_flush(decoder_.get());
        hasEnded_ = flac_.FLAC__stream_decoder_seek_absolute(decoder_.get(), sample) == 0;
        error_.rethrow();
        holdsSoughtFrame_ = true;
        conformer_.emplace([this] { return nextFrame(); }, widest_, file_.name());
        return !hasEnded_;
    }

private:
    Conformer::Block nextFrame() {
        if (!std::exchange(holdsSoughtFrame_, false))
            decoded_.clear();
        for (; decoded_.empty() && !hasEnded_; error_.rethrow())
            hasEnded_ =
                flac_.FLAC__stream_decoder_process_single(decoder_.get()) == 0 ||
                flac_.FLAC__stream_decoder_get_state(decoder_.get()) >= FLAC__STREAM_DECODER_END_OF_STREAM;
        return {decoded_, frameFormat_};
    }

    static FLAC__StreamDecoderReadStatus readBytes(const FLAC__StreamDecoder*, FLAC__byte* bytes,
                                                   std::size_t* count, void* reader) {
        auto& self = *static_cast<FlacReader*>(reader);
        return self.error_.guard(FLAC__STREAM_DECODER_READ_STATUS_ABORT, [&] {
            *count = self.file_.read({reinterpret_cast<char*>(bytes), *count});
            return *count > 0 ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE
                              : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
        });
    }

    static FLAC__StreamDecoderSeekStatus seekBytes(const FLAC__StreamDecoder*, FLAC__uint64 offset,
                                                   void* reader) {
        auto& self = *static_cast<FlacReader*>(reader);
        return self.error_.guard(FLAC__STREAM_DECODER_SEEK_STATUS_ERROR, [&] {
            self.file_.seek(static_cast<std::int64_t>(offset));
            return FLAC__STREAM_DECODER_SEEK_STATUS_OK;
        });
    }

    static FLAC__StreamDecoderTellStatus tellBytes(const FLAC__StreamDecoder*, FLAC__uint64* offset,
                                                   void* reader) {
        *offset = static_cast<FlacReader*>(reader)->file_.position();
        return FLAC__STREAM_DECODER_TELL_STATUS_OK;
    }

    static FLAC__StreamDecoderLengthStatus countBytes(const FLAC__StreamDecoder*, FLAC__uint64* count,
                                                      void* reader) {
        *count = static_cast<FlacReader*>(reader)->fileBytes_;
        return FLAC__STREAM_DECODER_LENGTH_STATUS_OK;
    }

    static FLAC__bool isAtEnd(const FLAC__StreamDecoder*, void* reader) {
        const auto& self = *static_cast<FlacReader*>(reader);
        return self.file_.position() >= self.fileBytes_ ? 1 : 0;
    }

    static FLAC__StreamDecoderWriteStatus takeFrame(const FLAC__StreamDecoder*, const FLAC__Frame* frame,
                                                    const FLAC__int32* const* channels, void* reader) {
        auto& self = *static_cast<FlacReader*>(reader);
        return self.error_.guard(FLAC__STREAM_DECODER_WRITE_STATUS_ABORT, [&] {
            self.append(frame->header, channels);
            return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
        });
    }

    static void takeMetadata(const FLAC__StreamDecoder*, const FLAC__StreamMetadata* block, void* reader) {
        auto& self = *static_cast<FlacReader*>(reader);
        self.hasCueSheet_ = self.hasCueSheet_ || block->type == FLAC__METADATA_TYPE_CUESHEET;
        if (block->type != FLAC__METADATA_TYPE_STREAMINFO || self.info_.channels > 0)
            return;
        const FLAC__StreamMetadata_StreamInfo& stream = block->data.stream_info;
        self.info_.sampleRateHz = static_cast<int>(stream.sample_rate);
        self.info_.channels = static_cast<int>(stream.channels);
        self.info_.sampleFormat = integerFormatFor(static_cast<int>(stream.bits_per_sample));
        if (stream.total_samples > 0)
            self.info_.sampleCount = static_cast<std::int64_t>(stream.total_samples);
    }

    static void noteError(const FLAC__StreamDecoder*, FLAC__StreamDecoderErrorStatus, void* reader) {
        auto& self = *static_cast<FlacReader*>(reader);
        const bool isTagAfterAudio = self.statedSamples_ && self.samplesDecoded_ >= *self.statedSamples_;
        self.isDamaged_ = self.isDamaged_ || !isTagAfterAudio;
    }

    /// libFLAC fills a gap with many frames of silence in one call, so only a few seconds of them are kept.
    void append(const FLAC__FrameHeader& frame, const FLAC__int32* const* channels) {
        constexpr std::size_t maxValues = 1 << 21;
        const auto channelCount = static_cast<int>(frame.channels);
        const SoundFormat format{static_cast<int>(frame.sample_rate), channelCount,
                                 channelCount == info_.channels ? info_.speakerMask
                                                                : usualSpeakerMask(channelCount)};
        if (decoded_.size() > maxValues || format.sampleRateHz < lowestRateHz ||
            (!decoded_.empty() && format != frameFormat_)) {
            isDamaged_ = true;
            return;
        }
        frameFormat_ = format;
        isDamaged_ = isDamaged_ || channelCount > info_.channels;
        const float scale = std::ldexp(1.0F, 1 - static_cast<int>(frame.bits_per_sample));
        const std::size_t filled = decoded_.size();
        decoded_.resize(filled + std::size_t{frame.blocksize} * frame.channels);
        for (std::size_t channel = 0; channel < frame.channels; ++channel)
            for (std::size_t sample = 0; sample < frame.blocksize; ++sample)
                decoded_[filled + sample * frame.channels + channel] =
                    static_cast<float>(channels[channel][sample]) * scale;
        samplesDecoded_ += frame.blocksize;
    }

    File& file_;
    std::int64_t fileBytes_ = file_.size();
    const LibFlac& flac_;
    HeldError error_;
    AudioInfo info_;
    std::vector<float> decoded_;
    SoundFormat frameFormat_, widest_;
    std::optional<Conformer> conformer_;
    std::optional<std::int64_t> statedSamples_;
    std::int64_t samplesDecoded_ = 0;
    bool hasCueSheet_ = false, isDamaged_ = false, hasEnded_ = false, holdsSoughtFrame_ = false;
    std::unique_ptr<FLAC__StreamDecoder, void (*)(FLAC__StreamDecoder*)> decoder_;
};

/// Where files that were joined to the first start: each with the marker and a block of 34 bytes.
std::vector<std::int64_t> findLaterFlacFiles(File& file, std::int64_t startByte) {
    using namespace std::string_view_literals;
    constexpr std::int64_t blockBytes = 1 << 16, markerBytes = 8;
    std::vector<std::int64_t> starts;
    for (std::int64_t offset = startByte + markerBytes; offset < file.size(); offset += blockBytes) {
        const std::string block = file.bytesAt(offset, blockBytes + markerBytes - 1);
        for (std::size_t at = block.find("fLaC"); at < blockBytes && at + markerBytes <= block.size();
             at = block.find("fLaC", at + 1))
            if ((block[at + 4] & 0x7F) == 0 && block.compare(at + 5, 3, "\0\0\x22"sv) == 0)
                starts.push_back(offset + static_cast<std::int64_t>(at));
    }
    return starts;
}

std::unique_ptr<AudioReader> openBareFlac(File& file) {
    const std::int64_t start = skipId3(file, 0);
    const SoundFormat widest = FlacReader(file, start, XiphFormat::flac).findWidestFormat();
    return std::make_unique<FlacReader>(file, start, XiphFormat::flac, widest);
}

} // namespace

std::unique_ptr<AudioReader> openFlac(File& file) {
    constexpr std::size_t firstOggPacketAt = 28;
    const std::int64_t start = skipId3(file, 0);
    const std::string head = file.bytesAt(start, firstOggPacketAt + 5);
    if (head.starts_with("fLaC"))
        return openJoined(file, findLaterFlacFiles(file, start), openBareFlac);
    if (head.starts_with("OggS") && head.ends_with("\177FLAC"))
        return std::make_unique<FlacReader>(file, start, XiphFormat::oggFlac);
    return nullptr;
}

std::unique_ptr<AudioReader> openFlacToSeek(File& file) {
    const std::int64_t start = skipId3(file, 0);
    if (file.bytesAt(start, 4) != "fLaC")
        return nullptr;
    return std::make_unique<FlacReader>(file, start, XiphFormat::flac, SoundFormat{}, true);
}

} // namespace lapse::formats
