#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lapse::formats {

/// One or more texts under the name that they have as a Vorbis comment. A RIFF tag with no such name keeps
/// its code. The text is UTF-8, except that a WAV file's bytes stay as they are until another format needs
/// them.
using Tags = std::map<std::string, std::vector<std::string>>;

/// The names under which programs keep a tempo in BPM, and a musical key.
inline constexpr std::array<const char*, 4> tempoTags{"BPM", "TBPM", "FBPM", "TEMPO"};
inline constexpr std::array<const char*, 3> keyTags{"INITIALKEY", "TKEY", "KEY"};

/// The name for a code of RIFF's INFO list, or else the code itself.
[[nodiscard]] std::string tagNameForRiff(std::string_view code);

/// Empty if RIFF has none.
[[nodiscard]] std::string_view riffCodeFor(std::string_view name);

/// Passes over a text that is there already, and tags about the bytes of the input.
void addTag(Tags& tags, std::string_view name, std::string_view text);

/// Removes a tag and returns its first text, which is empty if there is none.
std::string takeTag(Tags& tags, const std::string& name);

/// For formats that hold one text under a name.
[[nodiscard]] std::string asOneText(const std::vector<std::string>& texts);

/// Rounds the BPM tag, for ID3 and MP4, which hold only whole numbers.
void roundTempo(Tags& tags);

/// The number that a tag starts with, as in "120", "92,5" or "128 BPM".
[[nodiscard]] std::optional<double> numberInTag(const Tags& tags, const std::string& name);
[[nodiscard]] std::optional<std::int64_t> sampleInTag(const Tags& tags, const std::string& name);

} // namespace lapse::formats
