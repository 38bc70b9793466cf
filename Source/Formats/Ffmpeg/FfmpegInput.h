#pragma once

#include "Formats/Audio/AudioInfo.h"
#include "Formats/Ffmpeg/Mp4Track.h"
#include "Formats/Ffmpeg/Programs.h"

namespace lapse::formats {

inline constexpr const char* notAudio = "it is not audio in any format that Lapse or FFmpeg reads";

/// A file's default audio track, as ffprobe finds it. FFmpeg may open nothing but that file, so a playlist
/// cannot lead it to other files or to the network.
class FfmpegInput {
public:
    /// Throws a FileError if FFmpeg is missing, and for anything that holds no audio that it can open.
    explicit FfmpegInput(File& file);

    /// Starts ffmpeg on the track. The options for its output end with where that goes.
    [[nodiscard]] std::unique_ptr<Process> start(std::string_view inputOptions,
                                                 std::string_view outputOptions) const;

    /// Waits for such a run, and tells whether it found fault with the audio.
    [[nodiscard]] bool sawDamage(Process& run) const;

    /// A broadcast or a bare stream, which has no header: each frame says its own rate and channels.
    [[nodiscard]] bool isStreamOfFrames() const;

    std::string fileName;
    std::string container;      ///< the first of FFmpeg's names for it, as in "mov" or "mp3"
    std::string codec, profile; ///< as in "aac" and "LC"
    AudioInfo info;             ///< without speakers. The decoder may find another rate, or other channels.
    Mp4Track mp4;

private:
    class Report;

    void takeTrack(const Report& report, File& file);
    void takeMetadata(const Report& report, File& file);
    [[nodiscard]] std::unique_ptr<Process> run(const std::string& program, Arguments before,
                                               std::string_view after) const;

    std::optional<File> copy_; ///< of a file that has no path
    std::filesystem::path path_;
    bool isPiped_ = false;
    int trackIndex_ = 0;
};

} // namespace lapse::formats
