#pragma once

#include "Formats/System/Process.h"

namespace lapse::formats {

// FFmpeg's libraries change their interface every year, so Lapse runs the user's own programs: `ffmpeg` and
// `ffprobe`, from version 4.4 on. They need not be installed.

[[nodiscard]] bool ffmpegIsInstalled();

inline constexpr const char* installFfmpeg =
    "install FFmpeg, with ffmpeg and ffprobe on the PATH (on Debian: apt install ffmpeg)";

/// A program's arguments. Only our own text is split into words.
struct Arguments {
    Arguments& add(std::string_view wordsWithSpaces);

    /// As one word that can be taken neither for an option nor for a protocol.
    Arguments& addFile(const std::filesystem::path& path);

    std::vector<std::string> words;
};

/// `name` is "ffmpeg" or "ffprobe", and FFmpeg must be installed.
[[nodiscard]] std::unique_ptr<Process> startFfmpeg(const std::string& name, const Arguments& arguments,
                                                   const std::filesystem::path& inputFile = {});

/// The first line of a finished program's log, without the name of the part or the file that it is about.
[[nodiscard]] std::string complaintOf(Process& process);

} // namespace lapse::formats
