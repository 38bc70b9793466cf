#include "Plugin/NumberText.h"
#include "Plugin/ParameterTable.h"

#include <algorithm>

namespace lapse::plugin {
namespace {

// Lower case, without spaces, with a decimal point and an ASCII minus.
std::string plainForm(std::string_view typed) {
    constexpr std::string_view minusSign = "\xE2\x88\x92", unbrokenSpace = "\xC2\xA0";
    std::string plain;
    for (const char letter : typed) {
        if (letter != ' ' && letter != '\t')
            plain += letter == ',' ? '.' : std::tolower(letter, std::locale::classic());
        if (plain == minusSign)
            plain = std::string(1, '-');
        if (plain.ends_with(unbrokenSpace))
            plain.resize(plain.size() - unbrokenSpace.size());
    }
    return plain;
}

struct Suffix {
    Unit unit;
    std::string_view text;
    double scale;
};

constexpr std::array<Suffix, 8> otherSuffixes{{{Unit::ratio, "%", 0.01},
                                               {Unit::ratio, "\xC3\x97", 1},
                                               {Unit::semitones, "ct", 0.01},
                                               {Unit::semitones, "cents", 0.01},
                                               {Unit::semitones, "oct", 12},
                                               {Unit::hertz, "khz", 1000},
                                               {Unit::hertz, "k", 1000},
                                               {Unit::seconds, "ms", 0.001}}};

} // namespace

std::string_view ParameterSpec::unitText(bool ofOne) const {
    constexpr std::array<std::string_view, 12> texts{"",    "",   "x",    "st", "%",     "s",
                                                     "BPM", "dB", "taps", "Hz", "beats", "passes"};
    const std::string_view text = texts[static_cast<std::size_t>(unit)];
    if (ofOne && unit == Unit::passes)
        return "pass";
    return ofOne && (unit == Unit::taps || unit == Unit::beats) ? text.substr(0, text.size() - 1) : text;
}

std::string ParameterSpec::text(double value) const {
    const double shown = snapped(value);
    if (!choices.empty())
        return std::string(choices[static_cast<std::size_t>(shown)]);
    return std::string(least < 0 && shown > 0 ? 1 : 0, '+') + numberText(shown, decimals);
}

std::optional<double> ParameterSpec::parse(std::string_view typed) const {
    const std::optional<double> value = parseUnbounded(typed);
    return value ? std::optional(snapped(*value)) : std::nullopt;
}

std::optional<double> ParameterSpec::parseUnbounded(std::string_view typed) const {
    const std::string plain = plainForm(typed);
    const auto named = std::ranges::find(choices, plain, plainForm);
    if (named != choices.end())
        return static_cast<double>(named - choices.begin());
    if ((leastIsOff || mostIsOff) && plain == "off")
        return leastIsOff ? least : most;

    const std::size_t split = std::min(plain.find_first_not_of("+-.0123456789"), plain.size());
    const std::optional<double> number = numberIn(plain.substr(0, split));
    const std::string suffix = plain.substr(split);
    if (!number)
        return std::nullopt;
    // Nobody means 60 times the speed.
    if (suffix.empty() && unit == Unit::ratio && *number > most)
        return *number / 100;
    if (suffix.empty() || suffix == plainForm(unitText()) || suffix == unitText(true))
        return number;
    for (const Suffix& other : otherSuffixes)
        if (other.unit == unit && other.text == suffix)
            return *number * other.scale;
    return std::nullopt;
}

} // namespace lapse::plugin
