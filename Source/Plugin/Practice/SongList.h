#pragma once

#include "Plugin/Practice/SongSettings.h"

namespace lapse::plugin {

/// What a song is known again by.
struct SongFile {
    std::string path; ///< UTF-8
    std::int64_t bytes = 0;
    double seconds = 0; ///< 0 until it is loaded
};

/// The text of `recent-clips.json`: songs and their settings, newest first. Keys that are not known are kept.
/// Any text is taken, and what is no such list counts as an empty one.
namespace song_list {

[[nodiscard]] bool isDamaged(std::string_view list);
[[nodiscard]] std::vector<std::string> paths(std::string_view list);

/// A file that has moved is known by its name and size, and one whose tags have changed by its path and
/// length.
[[nodiscard]] std::optional<SongSettings> find(std::string_view list, const SongFile& file);

/// Puts the song first. If it is listed, only what differs between `before` and `after` changes, so that what
/// another instance has saved stays.
[[nodiscard]] std::string with(std::string_view list, const SongFile& file, const SongSettings& before,
                               const SongSettings& after);

[[nodiscard]] std::string onlyMarked(std::string_view list);

} // namespace song_list
} // namespace lapse::plugin
