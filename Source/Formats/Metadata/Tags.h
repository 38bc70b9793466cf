#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace lapse::formats {

/// Text by the name that it has as a Vorbis comment. A RIFF tag with no such name keeps its code.
/// The text is UTF-8, except that a WAV file's bytes stay as they are until another format needs them.
using Tags = std::map<std::string, std::string>;

/// The names under which programs keep a tempo in BPM, and a musical key.
inline constexpr std::array<const char*, 4> tempoTags{"BPM", "TBPM", "FBPM", "TEMPO"};
inline constexpr std::array<const char*, 3> keyTags{"INITIALKEY", "TKEY", "KEY"};

/// The name for a code of RIFF's INFO list, or else the code itself.
[[nodiscard]] std::string tagNameForRiff(std::string_view code);

/// Empty if RIFF has none.
[[nodiscard]] std::string_view riffCodeFor(std::string_view name);

/// A second text under one name is joined to the first. Tags about the bytes of the input are passed over.
void addTag(Tags& tags, std::string_view name, std::string_view text);

/// The number that a tag starts with, as in "120", "92,5" or "128 BPM".
[[nodiscard]] std::optional<double> numberInTag(const Tags& tags, const std::string& name);
[[nodiscard]] std::optional<std::int64_t> sampleInTag(const Tags& tags, const std::string& name);

} // namespace lapse::formats
