#include "Formats/Metadata/MusicalKey.h"

#include "Formats/System/Text.h"

#include <algorithm>
#include <array>

namespace lapse::formats {
namespace {

int pitchClassOf(int semitones) {
    return (semitones % 12 + 12) % 12;
}

/// Camelot and Open Key number the circle of fifths from 1 to 12.
std::string transposedOnWheel(const std::string& key, int semitones) {
    const std::size_t digits = key.size() - 1;
    const auto hour = parseNumber(key.substr(0, digits));
    if (!hour || *hour < 1 || *hour > 12 || key.find_first_of("ABabdm") != digits)
        return key;
    const int newHour = pitchClassOf(static_cast<int>(*hour) - 1 + 7 * semitones) + 1;
    return (key.starts_with('0') && newHour < 10 ? "0" : "") + std::to_string(newHour) + key.back();
}

std::string transposedByName(const std::string& key, int semitones) {
    const std::size_t natural = key.empty() ? key.npos : std::string_view("C.D.EF.G.A.B").find(key.front());
    if (natural == key.npos || key.starts_with('.'))
        return key;
    int pitch = static_cast<int>(natural) + semitones;
    std::string_view mode = std::string_view(key).substr(1);
    for (const auto& [sign, step] :
         {std::pair<std::string_view, int>{"#", 1}, {"\xE2\x99\xAF", 1}, {"b", -1}, {"\xE2\x99\xAD", -1}})
        if (mode.starts_with(sign)) {
            mode.remove_prefix(sign.size());
            pitch += step;
        }
    const std::string word = lowerCase(mode.substr(std::min(mode.find_first_not_of(' '), mode.size())));
    const bool isMinor = word == "m" || word == "min" || word == "minor";
    if (!isMinor && !word.empty() && word != "maj" && word != "major")
        return key;
    // The spellings with the fewest sharps or flats.
    constexpr std::array<std::string_view, 12> majors{"C",  "Db", "D",  "Eb", "E",  "F",
                                                      "F#", "G",  "Ab", "A",  "Bb", "B"},
        minors{"C", "C#", "D", "Eb", "E", "F", "F#", "G", "G#", "A", "Bb", "B"};
    return std::string((isMinor ? minors : majors)[pitchClassOf(pitch)]).append(mode);
}

} // namespace

std::string transposedKey(const std::string& key, int semitones) {
    return key.find_first_of("0123456789") == 0 ? transposedOnWheel(key, semitones)
                                                : transposedByName(key, semitones);
}

} // namespace lapse::formats
