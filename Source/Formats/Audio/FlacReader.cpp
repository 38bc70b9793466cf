#include "Formats/Audio/FlacReader.h"

#include "Formats/Audio/ChannelLayout.h"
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
};

class FlacReader final : public AudioReader {
public:
    FlacReader(File& file, std::int64_t startByte, XiphFormat format)
        : file_(file), flac_(importFor<LibFlac>(file.name())),
          decoder_(flac_.FLAC__stream_decoder_new(), flac_.FLAC__stream_decoder_delete) {
        if (!decoder_)
            throw std::bad_alloc();
        file_.seek(startByte);
        flac_.FLAC__stream_decoder_set_metadata_respond(decoder_.get(), FLAC__METADATA_TYPE_CUESHEET);
        const auto start = format == XiphFormat::flac ? flac_.FLAC__stream_decoder_init_stream
                                                      : flac_.FLAC__stream_decoder_init_ogg_stream;
        if (start(decoder_.get(), readBytes, nullptr, nullptr, nullptr, nullptr, takeFrame, takeMetadata,
                  noteError, this) == FLAC__STREAM_DECODER_INIT_STATUS_OK)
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
        const auto stated = info_.metadata.tags.extract(speakerMaskTag);
        info_.speakerMask =
            stated ? static_cast<std::uint32_t>(std::strtoul(stated.mapped().c_str(), nullptr, 16))
                   : usualSpeakerMask(info_.channels);
    }

    [[nodiscard]] const AudioInfo& info() const override { return info_; }

    [[nodiscard]] Warnings warnings() const override {
        return isDamaged_ || samplesDecoded_ < info_.sampleCount ? Warnings{truncationWarning} : Warnings{};
    }

    std::size_t read(std::span<float> interleaved) override {
        while (valuesRead_ == decoded_.size() && !hasEnded_) {
            decoded_.clear();
            valuesRead_ = 0;
            hasEnded_ =
                flac_.FLAC__stream_decoder_process_single(decoder_.get()) == 0 ||
                flac_.FLAC__stream_decoder_get_state(decoder_.get()) >= FLAC__STREAM_DECODER_END_OF_STREAM;
            error_.rethrow();
        }
        const std::size_t samples =
            std::min(interleaved.size(), decoded_.size() - valuesRead_) / info_.channels;
        std::copy_n(decoded_.data() + valuesRead_, samples * info_.channels, interleaved.begin());
        valuesRead_ += samples * info_.channels;
        return samples;
    }

private:
    static FLAC__StreamDecoderReadStatus readBytes(const FLAC__StreamDecoder*, FLAC__byte* bytes,
                                                   std::size_t* count, void* reader) {
        auto& self = *static_cast<FlacReader*>(reader);
        return self.error_.guard(FLAC__STREAM_DECODER_READ_STATUS_ABORT, [&] {
            *count = self.file_.read({reinterpret_cast<char*>(bytes), *count});
            return *count > 0 ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE
                              : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
        });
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
        const bool isTagAfterAudio =
            self.info_.sampleCount && self.samplesDecoded_ >= *self.info_.sampleCount;
        self.isDamaged_ = self.isDamaged_ || !isTagAfterAudio;
    }

    /// libFLAC fills a gap with many frames of silence in one call, so only a few seconds of them are kept.
    void append(const FLAC__FrameHeader& frame, const FLAC__int32* const* channels) {
        constexpr std::size_t maxValues = 1 << 21;
        if (static_cast<int>(frame.channels) != info_.channels || decoded_.size() > maxValues) {
            isDamaged_ = true;
            return;
        }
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
    const LibFlac& flac_;
    HeldError error_;
    AudioInfo info_;
    std::vector<float> decoded_;
    std::size_t valuesRead_ = 0;
    std::int64_t samplesDecoded_ = 0;
    bool hasCueSheet_ = false, isDamaged_ = false, hasEnded_ = false;
    std::unique_ptr<FLAC__StreamDecoder, void (*)(FLAC__StreamDecoder*)> decoder_;
};

} // namespace

std::unique_ptr<AudioReader> openFlac(File& file) {
    constexpr std::size_t firstOggPacketAt = 28;
    const std::int64_t start = skipId3(file, 0);
    const std::string head = file.bytesAt(start, firstOggPacketAt + 5);
    if (head.starts_with("fLaC"))
        return std::make_unique<FlacReader>(file, start, XiphFormat::flac);
    if (head.starts_with("OggS") && head.ends_with("\177FLAC"))
        return std::make_unique<FlacReader>(file, start, XiphFormat::oggFlac);
    return nullptr;
}

} // namespace lapse::formats
