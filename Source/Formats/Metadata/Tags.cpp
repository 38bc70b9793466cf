#include "Formats/Metadata/Tags.h"

#include <algorithm>

namespace lapse::formats {

std::string tagNameFor(std::string_view code, TagColumn format) {
    const auto row = std::ranges::find(tagSpellings, code, format);
    return std::string(row != tagSpellings.end() ? row->name : code);
}

std::string_view tagCodeFor(std::string_view name, TagColumn format) {
    if (const auto row = std::ranges::find(tagSpellings, name, &TagSpelling::name); row != tagSpellings.end())
        return (*row).*format;
    const bool isCode = name.size() == 4 && name != "TXXX" &&
                        name.front() == (format == &TagSpelling::riff ? 'I' : 'T') &&
                        name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == name.npos;
    return isCode ? name : "";
}

void addTag(Tags& tags, std::string_view name, std::string_view text) {
    // The characters that a Vorbis comment's name may have.
    std::string key(name);
    for (char& letter : key)
        letter = letter >= 'a' && letter <= 'z'                  ? static_cast<char>(letter - 'a' + 'A')
                 : letter < ' ' || letter > '}' || letter == '=' ? '_'
                                                                 : letter;
    constexpr std::array<std::string_view, 5> aboutTheBytes{"TLEN", "TSIZ", "ITUNSMPB", "COVERART",
                                                            "METADATA_BLOCK_PICTURE"};
    if (key.empty() || text.empty() || std::ranges::count(aboutTheBytes, key) > 0)
        return;
    if (std::string& kept = tags[key]; kept != text)
        kept.append(kept.empty() ? "" : "; ").append(text);
}

} // namespace lapse::formats
