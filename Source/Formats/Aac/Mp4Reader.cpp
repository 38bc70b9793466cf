#include "Formats/Aac/Packets.h"
#include "Formats/Ffmpeg/Demuxer.h"
#include "Formats/System/Bytes.h"

namespace lapse::formats {
namespace {

class Mp4Reader final : public PacketReader {
public:
    Mp4Reader(const Ffmpeg& av, File& file) : av_(av), demuxer_(av, file) {}

    bool open() {
        if (demuxer_.container() != "mov")
            return false;
        demuxer_.open();
        const AVStream& track = demuxer_.track();
        const AVCodecParameters& codec = *track.codecpar;
        if (codec.codec_id != AV_CODEC_ID_AAC || codec.extradata_size < 2)
            return false;
        fetch();
        stream.config.assign(reinterpret_cast<const char*>(codec.extradata), codec.extradata_size);
        stream.ticksPerSecond = std::max(1, track.time_base.den / std::max(1, track.time_base.num));
        stream.delayTicks = next_ != nullptr ? ticksToSkip(0) : 0;
        if (track.nb_frames > 0)
            stream.packets = track.nb_frames;
        stream.metadata = demuxer_.metadata();
        return true;
    }

    bool read(Packet& packet) override {
        // Packets before the start of an edit are decoded and dropped as delay; those after its end are not
        // wanted.
        while (next_ != nullptr && isPastDelay_ && (next_->flags & AV_PKT_FLAG_DISCARD) != 0)
            fetch();
        if (next_ == nullptr)
            return false;
        isPastDelay_ = (next_->flags & AV_PKT_FLAG_DISCARD) == 0;
        packet.bytes.assign(reinterpret_cast<const char*>(next_->data), next_->size);
        packet.paddingTicks = ticksToSkip(1);
        fetch();
        return true;
    }

private:
    void fetch() {
        next_ = demuxer_.read();
        isCutShort = demuxer_.sawDamage();
        if (isCutShort)
            next_ = nullptr;
    }

    /// At the packet's start (0) or at its end (1).
    [[nodiscard]] std::int64_t ticksToSkip(std::size_t end) const {
        std::size_t bytes = 0;
        const std::uint8_t* counts = av_.av_packet_get_side_data(next_, AV_PKT_DATA_SKIP_SAMPLES, &bytes);
        return std::max(0,
                        static_cast<int>(word32At({reinterpret_cast<const char*>(counts), bytes}, 4 * end)));
    }

    const Ffmpeg& av_;
    Demuxer demuxer_;
    const AVPacket* next_ = nullptr;
    bool isPastDelay_ = false;
};

} // namespace

std::unique_ptr<PacketReader> openMp4(File& file) {
    const Ffmpeg* av = Ffmpeg::load();
    auto reader = av != nullptr ? std::make_unique<Mp4Reader>(*av, file) : nullptr;
    return reader && reader->open() ? std::move(reader) : nullptr;
}

} // namespace lapse::formats
