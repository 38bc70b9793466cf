#include "Cli/FlagValues.h"

#include "Cli/Errors.h"
#include "Formats/System/Text.h"

#include <algorithm>
#include <cmath>

namespace lapse::cli {

double FlagValue::number(double lowest, double highest) const {
    const auto value = parseNumber(text);
    if (!value || *value < lowest || *value > highest)
        refuse("a number from " + shortNumber(lowest) + " to " + shortNumber(highest));
    return *value;
}

int FlagValue::wholeNumber(int lowest, int highest) const {
    const auto value = parseNumber(text);
    if (!value || *value < lowest || *value > highest || *value != std::floor(*value))
        refuse("a whole number from " + std::to_string(lowest) + " to " + std::to_string(highest));
    return static_cast<int>(*value);
}

double FlagValue::positiveNumber() const {
    const auto value = parseNumber(text);
    if (!value || *value <= 0)
        refuse("a number above zero");
    return *value;
}

int FlagValue::bitrateKbps() const {
    constexpr int highestKbps = 256 * limits::maxChannels; // Opus's
    const auto kbps = parseNumber(lowerCase(text).ends_with('k') ? text.substr(0, text.size() - 1) : text);
    if (!kbps || *kbps < 1 || *kbps > highestKbps || *kbps != std::floor(*kbps))
        refuse("a whole number of kbit/s, such as 128");
    return static_cast<int>(*kbps);
}

double FlagValue::tempoAsTimeRatio() const {
    const std::size_t colon = text.find(':');
    const auto from = colon == std::string::npos ? 1.0 : parseNumber(text.substr(0, colon));
    const auto to = parseNumber(colon == std::string::npos ? text : text.substr(colon + 1));
    const double ratio = from > 0 && to > 0 ? *from / *to : 0;
    if (ratio < limits::minTimeRatio || ratio > limits::maxTimeRatio)
        refuse("a multiple from " + shortNumber(1 / limits::maxTimeRatio) + " to " +
               shortNumber(1 / limits::minTimeRatio) + ", or FROM:TO in BPM within that range");
    return ratio;
}

Voice FlagValue::voice() const {
    if (std::ranges::count(text, ':') > 2)
        refuse("SEMITONES[:LEVEL[:PAN]]");
    std::string_view rest = text;
    const auto next = [&](const std::string& name, double lowest, double highest, bool isNeeded) {
        const std::string part(rest.substr(0, rest.find(':')));
        rest.remove_prefix(std::min(part.size() + 1, rest.size()));
        return part.empty() && !isNeeded ? 0 : FlagValue{flag + "'s " + name, part}.number(lowest, highest);
    };
    return {next("pitch in semitones", -limits::maxShiftSemitones, limits::maxShiftSemitones, true),
            next("level in dB", limits::offLevelDb, limits::maxLevelDb, false),
            next("pan in percent", -100, 100, false) / 100};
}

std::pair<double, double> FlagValue::bandHz() const {
    const std::size_t colon = text.find(':');
    const auto endAt = [](const std::string& end, double openHz) {
        return end.empty() ? openHz : parseNumber(end);
    };
    const auto low = endAt(text.substr(0, colon), Isolation{}.lowHz);
    const auto high =
        colon == std::string::npos ? std::nullopt : endAt(text.substr(colon + 1), Isolation{}.highHz);
    if (!low || !high || *low < 0)
        refuse("LOW:HIGH in hertz, such as 300:3000, :250 or 2000:");
    if (*high <= *low)
        refuse("LOW:HIGH with HIGH above LOW");
    return {*low, *high};
}

std::size_t FlagValue::indexIn(std::span<const std::string_view> names) const {
    const auto found = std::ranges::find(names, lowerCase(text));
    if (found == names.end())
        refuse("one of " + joined(names, ", "));
    return found - names.begin();
}

void FlagValue::refuse(const std::string& wanted) const {
    throw UsageError(flag + " takes " + wanted + ", not '" + text + "'");
}

} // namespace lapse::cli
