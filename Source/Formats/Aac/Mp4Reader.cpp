#include "Formats/Aac/Packets.h"
#include "Formats/System/SharedLibrary.h"

extern "C" {
#include <libavformat/avformat.h>
#include <libavutil/intreadwrite.h>
}

#include <algorithm>
#include <exception>

namespace lapse::formats {
namespace {

struct AvFormat {
    SharedLibrary library{"libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR)};
    LAPSE_IMPORT(av_dict_get);
    LAPSE_IMPORT(av_find_input_format);
    LAPSE_IMPORT(av_free);
    LAPSE_IMPORT(av_log_set_level);
    LAPSE_IMPORT(av_malloc);
    LAPSE_IMPORT(av_packet_alloc);
    LAPSE_IMPORT(av_packet_free);
    LAPSE_IMPORT(av_packet_get_side_data);
    LAPSE_IMPORT(av_packet_unref);
    LAPSE_IMPORT(av_read_frame);
    LAPSE_IMPORT(avcodec_get_name);
    LAPSE_IMPORT(avformat_alloc_context);
    LAPSE_IMPORT(avformat_close_input);
    LAPSE_IMPORT(avformat_open_input);
    LAPSE_IMPORT(avio_alloc_context);
    LAPSE_IMPORT(avio_context_free);
};

// libavformat's names for tags, and ours.
constexpr std::array<std::pair<const char*, std::string_view>, 14> mp4Tags{{{"title", "TITLE"},
                                                                            {"artist", "ARTIST"},
                                                                            {"album", "ALBUM"},
                                                                            {"comment", "COMMENT"},
                                                                            {"date", "DATE"},
                                                                            {"genre", "GENRE"},
                                                                            {"copyright", "COPYRIGHT"},
                                                                            {"track", "TRACKNUMBER"},
                                                                            {"encoder", "ENCODER"},
                                                                            {"album_artist", "ALBUMARTIST"},
                                                                            {"composer", "COMPOSER"},
                                                                            {"disc", "DISCNUMBER"},
                                                                            {"lyrics", "LYRICS"},
                                                                            {"initialkey", "INITIALKEY"}}};

constexpr const char* protectedFile = "it is copy-protected, so it cannot be decoded";

/// libavformat sees only our File, through the callbacks, and only as MP4.
class Mp4Reader final : public PacketReader {
public:
    explicit Mp4Reader(File& file)
        : av_(importFor<AvFormat>(file.name())), file_(file), endByte_(file.size()) {}

    ~Mp4Reader() override {
        av_.av_packet_free(&next_);
        av_.avformat_close_input(&format_);
        if (io_ != nullptr)
            av_.av_free(io_->buffer);
        av_.avio_context_free(&io_);
    }

    Mp4Reader(const Mp4Reader&) = delete;
    Mp4Reader& operator=(const Mp4Reader&) = delete;

    void open() {
        constexpr int ioBytes = 1 << 15;
        av_.av_log_set_level(AV_LOG_QUIET);
        next_ = av_.av_packet_alloc();
        io_ = av_.avio_alloc_context(static_cast<unsigned char*>(av_.av_malloc(ioBytes)), ioBytes, 0, this,
                                     readBytes, nullptr, seekTo);
        format_ = av_.avformat_alloc_context();
        if (next_ == nullptr || io_ == nullptr || format_ == nullptr)
            throw std::bad_alloc();
        format_->pb = io_;
        const int status = av_.avformat_open_input(&format_, "", av_.av_find_input_format("mp4"), nullptr);
        rethrowFileError();
        if (status < 0)
            throw FileError(file_.name(), "its MP4 index is missing or damaged");
        describe(chooseTrack());
    }

    bool read(Packet& packet) override {
        // Packets before the start of an edit are decoded and dropped as delay; those after its end are not
        // wanted.
        while (hasNext_ && isPastDelay_ && (next_->flags & AV_PKT_FLAG_DISCARD) != 0)
            fetch();
        if (!hasNext_)
            return false;
        isPastDelay_ = (next_->flags & AV_PKT_FLAG_DISCARD) == 0;
        packet.bytes.assign(reinterpret_cast<const char*>(next_->data), next_->size);
        packet.paddingTicks = ticksToSkip(1);
        fetch();
        return true;
    }

private:
    const AVStream& chooseTrack() {
        const std::span tracks(format_->streams, format_->nb_streams);
        const auto found = std::ranges::find(
            tracks, AVMEDIA_TYPE_AUDIO, [](const AVStream* track) { return track->codecpar->codec_type; });
        if (found == tracks.end())
            throw FileError(file_.name(), "it has no audio track");
        for (AVStream* track : tracks)
            track->discard = track == *found ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
        return **found;
    }

    void describe(const AVStream& track) {
        const AVCodecParameters& codec = *track.codecpar;
        for (const char* tag : {"drms", "enca", "aavd"})
            if (codec.codec_tag == AV_RL32(tag))
                throw FileError(file_.name(), protectedFile);
        if (codec.codec_id != AV_CODEC_ID_AAC)
            throw FileError(file_.name(), std::string("its audio is ") +
                                              av_.avcodec_get_name(codec.codec_id) +
                                              "; from MP4, Lapse reads only AAC");
        if (codec.extradata_size < 2)
            throw FileError(file_.name(), "its AAC track has no description");

        trackIndex_ = track.index;
        fetch();
        stream.config.assign(reinterpret_cast<const char*>(codec.extradata), codec.extradata_size);
        stream.ticksPerSecond = std::max(1, track.time_base.den / std::max(1, track.time_base.num));
        stream.delayTicks = hasNext_ ? ticksToSkip(0) : 0;
        if (track.nb_frames > 0)
            stream.packets = track.nb_frames;
        for (const auto& [key, name] : mp4Tags)
            if (const AVDictionaryEntry* tag = av_.av_dict_get(format_->metadata, key, nullptr, 0))
                addTag(stream.tags, name, tag->value);
    }

    void fetch() {
        int status = 0;
        do {
            av_.av_packet_unref(next_);
            status = av_.av_read_frame(format_, next_);
        } while (status >= 0 && next_->stream_index != trackIndex_);
        rethrowFileError();
        hasNext_ = status >= 0 && (next_->flags & AV_PKT_FLAG_CORRUPT) == 0;
        isCutShort = !hasNext_ && (status != AVERROR_EOF || ranOffEnd_);
        if (hasNext_ && av_.av_packet_get_side_data(next_, AV_PKT_DATA_ENCRYPTION_INFO, nullptr) != nullptr)
            throw FileError(file_.name(), protectedFile);
    }

    /// At the packet's start (0) or at its end (1).
    [[nodiscard]] std::int64_t ticksToSkip(int end) const {
        const std::uint8_t* counts = av_.av_packet_get_side_data(next_, AV_PKT_DATA_SKIP_SAMPLES, nullptr);
        return counts != nullptr ? std::max(0, static_cast<int>(AV_RL32(counts + 4 * end))) : 0;
    }

    void rethrowFileError() const {
        if (fileError_)
            std::rethrow_exception(fileError_);
    }

    static int readBytes(void* reader, std::uint8_t* bytes, int count) noexcept {
        auto& self = *static_cast<Mp4Reader*>(reader);
        try {
            if (self.position_ >= self.endByte_)
                return AVERROR_EOF;
            self.file_.seek(self.position_);
            const auto done = static_cast<int>(
                self.file_.read({reinterpret_cast<char*>(bytes), static_cast<std::size_t>(count)}));
            self.position_ += done;
            return done > 0 ? done : AVERROR_EOF;
        } catch (...) {
            self.fileError_ = std::current_exception();
            return AVERROR(EIO);
        }
    }

    static std::int64_t seekTo(void* reader, std::int64_t offset, int whence) noexcept {
        auto& self = *static_cast<Mp4Reader*>(reader);
        if (whence == AVSEEK_SIZE)
            return self.endByte_;
        if ((whence & ~AVSEEK_FORCE) != SEEK_SET || offset < 0)
            return AVERROR(EINVAL);
        self.ranOffEnd_ = self.ranOffEnd_ || offset > self.endByte_;
        return self.position_ = offset;
    }

    const AvFormat& av_;
    File& file_;
    std::int64_t position_ = 0, endByte_;
    std::exception_ptr fileError_;

    AVIOContext* io_ = nullptr;
    AVFormatContext* format_ = nullptr;
    AVPacket* next_ = nullptr;
    int trackIndex_ = 0;
    bool hasNext_ = false, isPastDelay_ = false, ranOffEnd_ = false;
};

} // namespace

std::unique_ptr<PacketReader> openMp4(File& file) {
    auto reader = std::make_unique<Mp4Reader>(file);
    reader->open();
    return reader;
}

} // namespace lapse::formats
