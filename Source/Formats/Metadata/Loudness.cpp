#include "Formats/Metadata/Loudness.h"

#include "Formats/System/Bytes.h"

namespace lapse::formats {
namespace {

/// Removes every element of this name, in any namespace.
void eraseElements(std::string& xml, const std::string& name) {
    for (std::size_t at = xml.find(name); at != xml.npos; at = xml.find(name, at + 1)) {
        const std::size_t start = xml.find_last_of("<>/ ", at), nameEnd = at + name.size();
        if (start == xml.npos || xml[start] != '<' || (start + 1 != at && xml[at - 1] != ':') ||
            (xml[nameEnd] != '>' && xml[nameEnd] != ' '))
            continue;
        const std::string closing = "</" + xml.substr(start + 1, nameEnd - start - 1) + ">";
        const std::size_t end = xml.find(closing, at);
        if (end == xml.npos)
            return;
        xml.erase(start, end + closing.size() - start);
        at = start;
    }
}

/// From version 2, a bext chunk has five figures of loudness. 0x7FFF says that one is not known.
void clearBextLoudness(std::string& bext) {
    constexpr std::size_t versionAt = 346, figuresAt = 412;
    const std::string unknown = littleEndian<2>(0x7FFF, 0x7FFF, 0x7FFF, 0x7FFF, 0x7FFF);
    if (littleEndianAt<std::uint16_t>(bext, versionAt) == 2 && bext.size() >= figuresAt + unknown.size())
        bext.replace(figuresAt, unknown.size(), unknown);
}

} // namespace

void dropLoudness(Metadata& metadata) {
    std::erase_if(metadata.tags, [](const auto& tag) {
        constexpr std::array words{"REPLAYGAIN", "REPLAY_GAIN", "R128_",    "MP3GAIN",
                                   "ITUNNORM",   "LOUDNESS",    "AUTOGAIN", "DYNAMIC RANGE"};
        return std::ranges::any_of(
            words, [&](const char* word) { return tag.first.find(word) != std::string::npos; });
    });
    for (WavChunk& chunk : metadata.wavChunks)
        if (chunk.id == "bext")
            clearBextLoudness(chunk.body);
        else if (chunk.id == "iXML" || chunk.id == "axml")
            for (const char* name :
                 {"LOUDNESS", "BWF_LOUDNESS_VALUE", "BWF_LOUDNESS_RANGE", "BWF_MAX_TRUE_PEAK_LEVEL",
                  "BWF_MAX_MOMENTARY_LOUDNESS", "BWF_MAX_SHORT_TERM_LOUDNESS", "loudnessMetadata"})
                eraseElements(chunk.body, name);
}

} // namespace lapse::formats
