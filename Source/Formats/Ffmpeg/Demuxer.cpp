#include "Formats/Ffmpeg/Demuxer.h"

#include "Formats/Metadata/Mp4Tags.h"
#include "Formats/System/Bytes.h"
#include "Formats/System/Text.h"

#include <algorithm>

namespace lapse::formats {
namespace {

constexpr const char* protectedFile = "it is copy-protected, so it cannot be decoded";

std::string_view firstNameOf(const AVInputFormat* container) {
    const std::string_view names = container != nullptr ? container->name : "";
    return names.substr(0, names.find(','));
}

/// Empty for a tag that is about the container.
std::string tagNameForFfmpeg(const std::string& key) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 10> names{
        {{"album_artist", "ALBUMARTIST"},
         {"track", "TRACKNUMBER"},
         {"part_number", "TRACKNUMBER"},
         {"disc", "DISCNUMBER"},
         {"publisher", "LABEL"},
         {"tbpm", "BPM"},
         {"major_brand", ""},
         {"minor_version", ""},
         {"compatible_brands", ""},
         {"duration", ""}}};
    const auto row = std::ranges::find(names, lowerCase(key), [](const auto& pair) { return pair.first; });
    return row != names.end() ? std::string(row->second) : key;
}

std::string textIn(const Ffmpeg& av, const AVDictionary* tags, const char* key) {
    const AVDictionaryEntry* tag = av.av_dict_get(tags, key, nullptr, 0);
    return tag != nullptr ? asUtf8(tag->value) : "";
}

/// Otherwise its tracks, or their formats, show only in its packets.
bool describesItsAudio(const AVFormatContext& container) {
    return (container.ctx_flags & AVFMTCTX_NOHEADER) == 0 &&
           std::ranges::none_of(std::span(container.streams, container.nb_streams),
                                [](const AVStream* track) {
                                    return track->codecpar->codec_type == AVMEDIA_TYPE_AUDIO &&
                                           track->codecpar->sample_rate == 0;
                                });
}

double secondsIn(std::int64_t ticks, AVRational tick) {
    return static_cast<double>(ticks) * tick.num / std::max(1, tick.den);
}

} // namespace

const Ffmpeg* Ffmpeg::load() {
    try {
        static const Ffmpeg av;
        av.av_log_set_level(AV_LOG_QUIET);
        return &av;
    } catch (const std::runtime_error&) {
        return nullptr;
    }
}

Demuxer::Demuxer(const Ffmpeg& av, File& file)
    : av_(av), file_(file), endByte_(file.size()), packet_(owned(av.av_packet_alloc(), av.av_packet_free)) {
    constexpr int ioBytes = 1 << 15;
    io_ = av_.avio_alloc_context(static_cast<unsigned char*>(av_.av_malloc(ioBytes)), ioBytes, 0, this,
                                 readBytes, nullptr, seekTo);
    if (io_ == nullptr)
        throw std::bad_alloc();
    // Four frames in a row score a quarter. So does noise, for formats whose frames have few fixed bits.
    const int score = av_.av_probe_input_buffer2(io_, &container_, "", nullptr, 0, 0);
    if (score < AVPROBE_SCORE_MAX / (isStreamOfFrames() ? 4 : 2))
        container_ = nullptr;
}

Demuxer::~Demuxer() {
    av_.avformat_close_input(&context_);
    av_.av_free(io_->buffer);
    av_.avio_context_free(&io_);
}

std::string_view Demuxer::container() const {
    fileError_.rethrow();
    return firstNameOf(container_);
}

bool Demuxer::isStreamOfFrames() const {
    constexpr std::array<std::string_view, 8> streams{"aac",  "ac3", "dts",  "eac3",
                                                      "loas", "mp3", "mpeg", "mpegts"};
    return std::ranges::count(streams, firstNameOf(container_)) > 0;
}

void Demuxer::open() {
    context_ = av_.avformat_alloc_context();
    if (context_ == nullptr)
        throw std::bad_alloc();
    context_->pb = io_;
    av_.av_opt_set(context_, "protocol_whitelist", "none", 0);
    av_.av_opt_set(context_, "codec_whitelist", "none", 0); // looking for tracks is not to decode video
    const int status = av_.avformat_open_input(&context_, "", container_, nullptr);
    if (status >= 0 && !describesItsAudio(*context_))
        av_.avformat_find_stream_info(context_, nullptr);
    fileError_.rethrow();
    if (status < 0) {
        std::array<char, AV_ERROR_MAX_STRING_SIZE> reason{};
        av_.av_strerror(status, reason.data(), reason.size());
        throw FileError(file_.name(), container() == "mov"
                                          ? "its MP4 index is missing or damaged"
                                          : "its header is damaged or of a kind that Lapse does not read (" +
                                                std::string(reason.data()) + ")");
    }
    chooseTrack();
}

void Demuxer::chooseTrack() {
    const std::span tracks(context_->streams, context_->nb_streams);
    const auto isDefault = [](const AVStream* track) {
        return (track->disposition & AV_DISPOSITION_DEFAULT) != 0;
    };
    for (const AVStream* track : tracks)
        if (track->codecpar->codec_type == AVMEDIA_TYPE_AUDIO &&
            (track_ == nullptr || (isDefault(track) && !isDefault(track_))))
            track_ = track;
    if (track_ == nullptr)
        throw FileError(file_.name(), "it has no audio track");
    for (AVStream* track : tracks)
        track->discard = track == track_ ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    for (const char* tag : {"drms", "enca", "aavd"})
        if (track_->codecpar->codec_tag == word32At(tag, 0))
            throw FileError(file_.name(), protectedFile);
}

Metadata Demuxer::metadata() {
    Metadata metadata;
    const AVDictionary* tags = container() == "ogg" ? track_->metadata : context_->metadata;
    for (const AVDictionaryEntry* tag = nullptr;
         (tag = av_.av_dict_get(tags, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr;)
        addTag(metadata.tags, tagNameForFfmpeg(tag->key), asUtf8(tag->value));
    for (const AVChapter* chapter : std::span(context_->chapters, context_->nb_chapters))
        metadata.chapters.push_back({secondsIn(chapter->start, chapter->time_base),
                                     secondsIn(chapter->end, chapter->time_base),
                                     textIn(av_, chapter->metadata, "title")});
    for (const AVStream* track : std::span(context_->streams, context_->nb_streams))
        if (const AVPacket& picture = track->attached_pic;
            (track->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0) {
            const AVCodecDescriptor* codec = av_.avcodec_descriptor_get(track->codecpar->codec_id);
            metadata.addPicture(
                Picture::frontCover,
                codec != nullptr && codec->mime_types != nullptr ? codec->mime_types[0] : "image/", "",
                {reinterpret_cast<const char*>(picture.data), static_cast<std::size_t>(picture.size)});
        }
    if (container() == "mov")
        readMp4Tags(file_, metadata);
    return metadata;
}

std::optional<double> Demuxer::lengthSeconds() const {
    if (context_->duration_estimation_method == AVFMT_DURATION_FROM_BITRATE)
        return {};
    const double seconds = track_->duration > 0 ? secondsIn(track_->duration, track_->time_base)
                                                : secondsIn(context_->duration, {1, AV_TIME_BASE});
    return seconds > 0 && seconds < 1e7 ? std::optional(seconds) : std::nullopt;
}

const AVPacket* Demuxer::read() {
    int status = 0;
    do {
        av_.av_packet_unref(packet_.get());
        status = av_.av_read_frame(context_, packet_.get());
    } while (status >= 0 && packet_->stream_index != track_->index);
    fileError_.rethrow();
    if (status < 0) {
        // Some demuxers give EIO for a plain end.
        const bool isAtEnd = status == AVERROR_EOF || (status == AVERROR(EIO) && position_ >= endByte_);
        sawDamage_ = sawDamage_ || !isAtEnd || endsBeforeItsLength();
        return nullptr;
    }
    if (av_.av_packet_get_side_data(packet_.get(), AV_PKT_DATA_ENCRYPTION_INFO, nullptr) != nullptr)
        throw FileError(file_.name(), protectedFile);
    // Raw samples come in packets of one size, so the last is always short.
    sawDamage_ = sawDamage_ || ((packet_->flags & AV_PKT_FLAG_CORRUPT) != 0 &&
                                (container() == "mov" || position_ < endByte_));
    lastTicks_ = std::max(lastTicks_, packet_->pts);
    return packet_.get();
}

/// Only MP4 and Matroska state a length that is sure. Matroska's is that of its longest track.
bool Demuxer::endsBeforeItsLength() const {
    if (container() != "matroska")
        return container() == "mov" && ranOffEnd_;
    constexpr double longestPacketSeconds = 1;
    auto seconds = parseClock(textIn(av_, track_->metadata, "DURATION"));
    if (context_->nb_streams == 1)
        seconds = lengthSeconds();
    return secondsIn(lastTicks_, track_->time_base) + longestPacketSeconds < seconds;
}

int Demuxer::readBytes(void* demuxer, std::uint8_t* bytes, int count) {
    auto& self = *static_cast<Demuxer*>(demuxer);
    return self.fileError_.guard(AVERROR(EIO), [&] {
        if (self.position_ >= self.endByte_)
            return AVERROR_EOF;
        self.file_.seek(self.position_);
        const auto done = static_cast<int>(
            self.file_.read({reinterpret_cast<char*>(bytes), static_cast<std::size_t>(count)}));
        self.position_ += done;
        return done > 0 ? done : AVERROR_EOF;
    });
}

std::int64_t Demuxer::seekTo(void* demuxer, std::int64_t offset, int whence) {
    auto& self = *static_cast<Demuxer*>(demuxer);
    if (whence == AVSEEK_SIZE)
        return self.endByte_;
    if ((whence & ~AVSEEK_FORCE) != SEEK_SET || offset < 0)
        return AVERROR(EINVAL);
    self.ranOffEnd_ = self.ranOffEnd_ || offset > self.endByte_;
    return self.position_ = offset;
}

} // namespace lapse::formats
