#pragma once

#include "Plugin/Clips/FileRecording.h"

namespace lapse::plugin {

/// The usual extensions, for a file chooser. A file is known by its content.
inline constexpr const char* clipFilePatterns =
    "*.wav;*.w64;*.rf64;*.bwf;*.aif;*.aiff;*.aifc;*.caf;*.flac;*.wv;*.ape;*.ogg;*.oga;*.opus;"
    "*.mp3;*.mp2;*.aac;*.m4a;*.m4b;*.ac3;*.wma;*.mka;*.mp4;*.mov;*.mkv;*.webm;*.avi;*.ts";

/// The usual limits, with the user's own cache folder.
[[nodiscard]] ClipRoom usersClipRoom();

/// Returns once the start of the file has been decoded, so that a file that is of no use replaces no other.
/// Throws std::runtime_error with the cause, or formats::Interrupted.
[[nodiscard]] std::shared_ptr<const Recording> openRecording(const std::string& path,
                                                             FileRecording::Options options);

[[nodiscard]] std::shared_ptr<const Recording> demoRecording(double sampleRateHz);

/// Waits for the part that it hears: of a song two minutes, and of anything longer its start.
[[nodiscard]] std::optional<double> estimateTempo(const Recording& recording);

} // namespace lapse::plugin
