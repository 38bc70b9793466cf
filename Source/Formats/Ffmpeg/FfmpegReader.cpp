#include "Formats/Ffmpeg/FfmpegReader.h"

#include "Formats/Audio/Conformer.h"
#include "Formats/Ffmpeg/Demuxer.h"

#include <cmath>
#include <utility>

namespace lapse::formats {
namespace {

template <typename Stored>
void interleaveAs(const AVFrame& frame, bool isPlanar, float scale, std::vector<float>& interleaved,
                  Stored zero = 0) {
    const std::size_t channels = frame.ch_layout.nb_channels, samples = frame.nb_samples;
    interleaved.resize(samples * channels);
    for (std::size_t channel = 0; channel < channels; ++channel) {
        const auto* values = reinterpret_cast<const Stored*>(frame.extended_data[isPlanar ? channel : 0]) +
                             (isPlanar ? 0 : channel);
        for (std::size_t sample = 0; sample < samples; ++sample)
            interleaved[sample * channels + channel] =
                static_cast<float>(values[sample * (isPlanar ? 1 : channels)] - zero) * scale;
    }
}

/// One pass over the default audio track, a frame at a time.
class TrackDecoder {
public:
    TrackDecoder(const Ffmpeg& av, File& file)
        : demuxer(av, file), av_(av), fileName_(file.name()),
          frame_(owned(av.av_frame_alloc(), av.av_frame_free)),
          context_(owned(av.avcodec_alloc_context3(nullptr), av.avcodec_free_context)) {
        if (demuxer.container().empty())
            throw FileError(fileName_, "it is not audio in any format that Lapse or FFmpeg reads");
        demuxer.open();
        const AVStream& track = demuxer.track();
        const AVCodec* codec = av_.avcodec_find_decoder(track.codecpar->codec_id);
        context_->pkt_timebase = track.time_base;
        if (codec == nullptr || av_.avcodec_parameters_to_context(context_.get(), track.codecpar) < 0 ||
            av_.avcodec_open2(context_.get(), codec, nullptr) < 0 || !decodeFrame())
            throw FileError(fileName_, std::string("its audio (") +
                                           av_.avcodec_get_name(track.codecpar->codec_id) +
                                           ") is empty, or FFmpeg cannot decode it");
    }

    /// The first block is that of the frame which the constructor decoded.
    Conformer::Block next() {
        if (std::exchange(isFirstTaken_, true) && !decodeFrame())
            return {};
        return {interleaved_, format};
    }

    /// Empty for a lossy codec that decodes to floats.
    [[nodiscard]] std::optional<SampleFormat> depth() const {
        const AVSampleFormat stored = av_.av_get_packed_sample_fmt(context_->sample_fmt);
        const int bits = context_->bits_per_raw_sample;
        if (stored != AV_SAMPLE_FMT_FLT && stored != AV_SAMPLE_FMT_DBL)
            return integerFormatFor(bits > 0 ? bits : 8 * av_.av_get_bytes_per_sample(stored));
        const AVCodecDescriptor* codec = av_.avcodec_descriptor_get(context_->codec_id);
        if (codec == nullptr || (codec->props & AV_CODEC_PROP_LOSSLESS) == 0)
            return {};
        return stored == AV_SAMPLE_FMT_FLT ? SampleFormat::float32 : SampleFormat::float64;
    }

    Demuxer demuxer;
    SoundFormat format; ///< of the latest frame
    bool sawDamage = false;

private:
    /// A packet that cannot be decoded is as long as the one before, and silent. A recording of a broadcast
    /// may begin in the middle of one, which is no damage.
    bool decodeFrame() {
        for (bool isDraining = false;;) {
            int status = av_.avcodec_receive_frame(context_.get(), frame_.get());
            if (status >= 0 && frame_->nb_samples > 0)
                return takeFrame();
            if (status == AVERROR_EOF || (status < 0 && isDraining))
                return false;
            if (status == AVERROR(EAGAIN)) {
                const AVPacket* packet = demuxer.read();
                isDraining = packet == nullptr;
                status = isDraining || packet->size > 0 ? av_.avcodec_send_packet(context_.get(), packet) : 0;
            }
            if (status < 0 && !isDraining && !interleaved_.empty()) {
                sawDamage = true;
                std::ranges::fill(interleaved_, 0.0F);
                return true;
            }
        }
    }

    bool takeFrame() {
        const AVFrame& frame = *frame_;
        constexpr std::uint64_t wavSpeakers = (1 << 18) - 1; // FFmpeg's first bits are WAV's
        const bool hasWavLayout =
            frame.ch_layout.order == AV_CHANNEL_ORDER_NATIVE && frame.ch_layout.u.mask <= wavSpeakers;
        format = {frame.sample_rate, frame.ch_layout.nb_channels,
                  hasWavLayout ? static_cast<std::uint32_t>(frame.ch_layout.u.mask) : 0};
        requireWithinLimits(format.sampleRateHz, format.channels, fileName_);

        const AVSampleFormat stored = av_.av_get_packed_sample_fmt(static_cast<AVSampleFormat>(frame.format));
        const bool isPlanar = stored != frame.format;
        if (stored == AV_SAMPLE_FMT_U8)
            interleaveAs<std::uint8_t>(frame, isPlanar, 0x1p-7F, interleaved_, 128);
        else if (stored == AV_SAMPLE_FMT_S16)
            interleaveAs<std::int16_t>(frame, isPlanar, 0x1p-15F, interleaved_);
        else if (stored == AV_SAMPLE_FMT_S32)
            interleaveAs<std::int32_t>(frame, isPlanar, 0x1p-31F, interleaved_);
        else if (stored == AV_SAMPLE_FMT_S64)
            interleaveAs<std::int64_t>(frame, isPlanar, 0x1p-63F, interleaved_);
        else if (stored == AV_SAMPLE_FMT_FLT)
            interleaveAs<float>(frame, isPlanar, 1, interleaved_);
        else
            interleaveAs<double>(frame, isPlanar, 1, interleaved_);
        return true;
    }

    const Ffmpeg& av_;
    std::string fileName_;
    FfmpegOwned<AVFrame> frame_;
    FfmpegOwned<AVCodecContext> context_;
    std::vector<float> interleaved_;
    bool isFirstTaken_ = false;
};

SoundFormat widestFormatIn(const Ffmpeg& av, File& file) {
    TrackDecoder decoder(av, file);
    SoundFormat widest;
    while (!decoder.next().interleaved.empty())
        widest.widenTo(decoder.format);
    return widest;
}

class FfmpegReader final : public AudioReader {
public:
    FfmpegReader(const Ffmpeg& av, File& file) : decoder_(av, file) {
        setFormat(info_, decoder_.demuxer.isStreamOfFrames() ? widestFormatIn(av, file) : decoder_.format);
        info_.sampleFormat = decoder_.depth();
        info_.metadata = decoder_.demuxer.metadata();
        if (const auto seconds = decoder_.demuxer.lengthSeconds())
            info_.sampleCount = std::llround(*seconds * info_.sampleRateHz);
        conformer_.emplace([this] { return decoder_.next(); }, formatOf(info_), file.name());
    }

    [[nodiscard]] const AudioInfo& info() const override { return info_; }
    std::size_t read(std::span<float> interleaved) override { return conformer_->read(interleaved); }

    [[nodiscard]] Warnings warnings() const override {
        return decoder_.sawDamage || decoder_.demuxer.sawDamage() ? Warnings{truncationWarning} : Warnings{};
    }

    [[nodiscard]] std::string kind() const override {
        if (decoder_.demuxer.track().codecpar->codec_id != AV_CODEC_ID_AAC)
            return AudioReader::kind();
        return info_.channels > 2 ? "AAC with " + std::to_string(info_.channels) + " channels"
                                  : "AAC that only FFmpeg reads here";
    }

private:
    TrackDecoder decoder_;
    AudioInfo info_;
    std::optional<Conformer> conformer_;
};

} // namespace

bool ffmpegIsInstalled() {
    return Ffmpeg::load() != nullptr;
}

std::string ffmpegContainerOf(File& file) {
    const Ffmpeg* av = Ffmpeg::load();
    return av != nullptr ? std::string(Demuxer(*av, file).container()) : "";
}

std::unique_ptr<AudioReader> openWithFfmpeg(File& file) {
    const Ffmpeg* av = Ffmpeg::load();
    if (av == nullptr)
        throw FileError(file.name(),
                        "it is not audio that Lapse reads by itself; for M4A, video and other formats, "
                        "install FFmpeg's libraries (on Debian: apt install libavformat" AV_STRINGIFY(
                            LIBAVFORMAT_VERSION_MAJOR) ")");
    return std::make_unique<FfmpegReader>(*av, file);
}

} // namespace lapse::formats
