#pragma once

#include "Players/Clip.h"
#include "Plugin/FileCues.h"

#include <juce_core/juce_core.h>

#include <functional>
#include <optional>

namespace lapse::plugin {

inline constexpr double longestClipMinutes = 30;

/// The usual extensions, for a file chooser. A file is known by its content.
inline constexpr const char* clipFilePatterns =
    "*.wav;*.w64;*.rf64;*.bwf;*.aif;*.aiff;*.aifc;*.caf;*.flac;*.wv;*.ape;*.ogg;*.oga;*.opus;"
    "*.mp3;*.mp2;*.aac;*.m4a;*.m4b;*.ac3;*.wma;*.mka;*.mp4;*.mov;*.mkv;*.webm;*.avi;*.ts";

/// Hears the share of a job that is done, and returns false to give the job up.
using Progress = std::function<bool(double)>;

struct DecodedClip {
    players::Clip clip;
    bool cutShort = false; ///< the file ends, or is damaged, before the length that it claims
    std::optional<double> beatsPerMinute = std::nullopt; ///< as the file's metadata has it
    std::vector<FileCue> cues = {};
};

/// Decodes any file that the renderer does. Channels past the second are mixed into both sides.
/// Empty if given up. Throws std::runtime_error with the cause.
[[nodiscard]] std::optional<DecodedClip> readClip(const juce::File& file, const Progress& progress);

/// Empty if given up. Throws std::runtime_error with the cause.
[[nodiscard]] std::optional<players::Clip> resampleClip(const players::Clip& clip, double sampleRateHz,
                                                        const Progress& progress);

[[nodiscard]] players::Clip demoClip(double sampleRateHz);

} // namespace lapse::plugin
