#include "Formats/Metadata/Tags.h"

#include "Formats/System/Text.h"

#include <algorithm>
#include <cmath>

namespace lapse::formats {
namespace {

struct RiffSpelling {
    std::string_view name, code;
};

/// Where a name has several rows, the first is the one written.
constexpr std::array<RiffSpelling, 11> riffSpellings{{{"TITLE", "INAM"},
                                                      {"ARTIST", "IART"},
                                                      {"ALBUM", "IPRD"},
                                                      {"COMMENT", "ICMT"},
                                                      {"DATE", "ICRD"},
                                                      {"GENRE", "IGNR"},
                                                      {"COPYRIGHT", "ICOP"},
                                                      {"TRACKNUMBER", "ITRK"},
                                                      {"TRACKNUMBER", "IPRT"},
                                                      {"ENCODER", "ISFT"},
                                                      {"BPM", "IBPM"}}};

} // namespace

std::string tagNameForRiff(std::string_view code) {
    const auto row = std::ranges::find(riffSpellings, code, &RiffSpelling::code);
    return std::string(row != riffSpellings.end() ? row->name : code);
}

std::string_view riffCodeFor(std::string_view name) {
    if (name == "BPM") // few programs read IBPM, so it goes to the ID3 chunk
        return {};
    if (const auto row = std::ranges::find(riffSpellings, name, &RiffSpelling::name);
        row != riffSpellings.end())
        return row->code;
    const bool isCode = name.size() == 4 && name.front() == 'I' &&
                        name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == name.npos;
    return isCode ? name : "";
}

std::optional<double> numberInTag(const Tags& tags, const std::string& name) {
    const auto tag = tags.find(name);
    if (tag == tags.end())
        return {};
    std::string text = tag->second.front().substr(0, tag->second.front().find_first_of(" ;"));
    std::ranges::replace(text, ',', '.');
    return parseNumber(text);
}

std::optional<std::int64_t> sampleInTag(const Tags& tags, const std::string& name) {
    const auto number = numberInTag(tags, name);
    return number >= 0 && number < 1e15 ? std::optional(std::llround(*number)) : std::nullopt;
}

void addTag(Tags& tags, std::string_view name, std::string_view text) {
    // The characters that a Vorbis comment's name may have.
    std::string key(name);
    for (char& letter : key)
        letter = letter >= 'a' && letter <= 'z'                  ? static_cast<char>(letter - 'a' + 'A')
                 : letter < ' ' || letter > '}' || letter == '=' ? '_'
                                                                 : letter;
    constexpr std::array<std::string_view, 6> aboutTheBytes{
        "LENGTH", "TLEN", "TSIZ", "ITUNSMPB", "COMMENT:ITUNSMPB", "COVERARTMIME"};
    if (key.empty() || text.empty() || std::ranges::count(aboutTheBytes, key) > 0)
        return;
    if (auto& texts = tags[key]; std::ranges::find(texts, text) == texts.end())
        texts.emplace_back(text);
}

std::string takeTag(Tags& tags, const std::string& name) {
    const auto tag = tags.extract(name);
    return tag ? tag.mapped().front() : "";
}

std::string asOneText(const std::vector<std::string>& texts) {
    return joined(texts, "; ");
}

void roundTempo(Tags& tags) {
    if (const auto bpm = numberInTag(tags, "BPM"))
        tags["BPM"] = {fixedNumber(*bpm, 0)};
}

} // namespace lapse::formats
