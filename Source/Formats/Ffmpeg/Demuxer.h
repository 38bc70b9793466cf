#pragma once

#include "Formats/Ffmpeg/Libraries.h"
#include "Formats/Metadata/Metadata.h"
#include "Formats/System/File.h"
#include "Formats/System/HeldError.h"

namespace lapse::formats {

/// The packets of a container's default audio track. libavformat sees only our File, through callbacks, and
/// may open nothing else, so a playlist cannot lead it to other files or to the network.
class Demuxer {
public:
    /// Only looks at what kind of file it is.
    Demuxer(const Ffmpeg& av, File& file);
    ~Demuxer();
    Demuxer(const Demuxer&) = delete;
    Demuxer& operator=(const Demuxer&) = delete;

    /// The first of libavformat's names for the container, as in "mov" or "mp3". Empty if it knows none.
    [[nodiscard]] std::string_view container() const;

    /// A broadcast or a bare stream, which has no header: each frame says its own rate and channels.
    [[nodiscard]] bool isStreamOfFrames() const;

    /// The rest needs this first. Throws a FileError for a damaged header, no audio, or copy protection.
    void open();

    [[nodiscard]] const AVStream& track() const { return *track_; }
    [[nodiscard]] Metadata metadata();

    /// What the container claims, if anything.
    [[nodiscard]] std::optional<double> lengthSeconds() const;

    /// Null at the end. It lasts until the next call.
    const AVPacket* read();

    /// Complete at the end.
    [[nodiscard]] bool sawDamage() const { return sawDamage_; }

private:
    void chooseTrack();
    [[nodiscard]] bool endsBeforeItsLength() const;
    static int readBytes(void* demuxer, std::uint8_t* bytes, int count);
    static std::int64_t seekTo(void* demuxer, std::int64_t offset, int whence);

    const Ffmpeg& av_;
    File& file_;
    std::int64_t position_ = 0, endByte_;
    HeldError fileError_;

    FfmpegOwned<AVPacket> packet_;
    AVIOContext* io_ = nullptr;
    const AVInputFormat* container_ = nullptr;
    AVFormatContext* context_ = nullptr;
    const AVStream* track_ = nullptr;
    std::int64_t lastTicks_ = 0;
    bool ranOffEnd_ = false, sawDamage_ = false;
};

} // namespace lapse::formats
