#include "Formats/System/Text.h"

#include "Formats/System/Bytes.h"

#include <array>
#include <cmath>
#include <cstdio>
#include <locale>
#include <sstream>

namespace lapse::formats {
namespace {

struct Utf8Character {
    char32_t codePoint;
    std::size_t length;
};

std::optional<Utf8Character> firstCharacter(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80)
        return Utf8Character{lead, 1};
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || text.size() < length)
        return {};
    char32_t codePoint = lead & (0x7FU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xC0) != 0x80)
            return {};
        codePoint = codePoint << 6 | (next & 0x3F);
    }
    constexpr std::array<char32_t, 5> smallestOfLength{0, 0, 0x80, 0x800, 0x10000};
    const bool isSurrogate = codePoint >= 0xD800 && codePoint <= 0xDFFF;
    if (codePoint < smallestOfLength[length] || codePoint > 0x10FFFF || isSurrogate)
        return {};
    return Utf8Character{codePoint, length};
}

void appendUtf8(std::string& text, char32_t codePoint) {
    const int followers = codePoint < 0x80 ? 0 : codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
    constexpr std::array<char32_t, 4> leads{0, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(leads[followers] | codePoint >> 6 * followers);
    for (int rest = followers - 1; rest >= 0; --rest)
        text += static_cast<char>(0x80 | (codePoint >> 6 * rest & 0x3F));
}

// Not std::to_chars, which macOS has only from 13.3 on.
std::string numberText(double value, std::ios::fmtflags format, int precision) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.setf(format, std::ios::floatfield);
    text.precision(precision);
    text << value;
    return text.str();
}

bool isPrintable(char32_t codePoint) {
    return codePoint >= 0x20 && (codePoint < 0x7F || codePoint >= 0xA0) && (codePoint | 1) != 0xFFFF;
}

} // namespace

std::optional<double> parseNumber(std::string_view text) {
    if (text.empty() || text.find_first_not_of("0123456789+-.eE") != std::string_view::npos)
        return {};
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic()); // a plugin's host may have a decimal comma
    double value = 0;
    if (!(stream >> value) || !stream.eof() || !std::isfinite(value))
        return {};
    return value;
}

std::string shortNumber(double value, int digits) {
    return numberText(value, {}, digits);
}

std::string fixedNumber(double value, int decimals) {
    const bool roundsToZero = std::abs(value) < 0.5 * std::pow(10.0, -decimals); // never "-0.0"
    return numberText(roundsToZero ? 0.0 : value, std::ios::fixed, decimals);
}

std::string clockText(double seconds) {
    const long long milliseconds = std::llround(seconds * 1000);
    std::array<char, 64> text{};
    std::snprintf(text.data(), text.size(), "%02lld:%02lld:%02lld.%03lld", milliseconds / 3'600'000,
                  milliseconds / 60'000 % 60, milliseconds / 1000 % 60, milliseconds % 1000);
    return text.data();
}

std::optional<double> parseClock(std::string_view text) {
    double seconds = 0;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(':', start), text.size());
        const auto part = parseNumber(text.substr(start, end - start));
        if (!part || *part < 0)
            return {};
        seconds = 60 * seconds + *part;
        start = end + 1;
    }
    return seconds < 1e9 ? std::optional(seconds) : std::nullopt;
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower)
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
    return lower;
}

std::string utf16AsUtf8(std::string_view bytes, bool isBigEndian) {
    const auto unitAt = [&](std::size_t at) -> char32_t {
        return isBigEndian ? bigEndianAt(bytes, at, 2) : littleEndianAt<std::uint16_t>(bytes, at);
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        const char32_t unit = unitAt(at), next = unitAt(at + 2);
        if (unit == 0xFFFE) {
            isBigEndian = !isBigEndian;
        } else if ((unit & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            appendUtf8(text, 0x10000 + ((unit & 0x3FF) << 10 | (next & 0x3FF)));
            at += 2;
        } else if (unit != 0xFEFF) {
            appendUtf8(text, (unit & 0xF800) == 0xD800 ? 0xFFFD : unit);
        }
    }
    return text;
}

std::string asUtf8(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const auto character =
            firstCharacter(text).value_or(Utf8Character{static_cast<unsigned char>(text.front()), 1});
        appendUtf8(result, character.codePoint);
        text.remove_prefix(character.length);
    }
    return result;
}

std::string printable(std::string_view text) {
    constexpr std::string_view hexDigits = "0123456789abcdef";
    std::string result;
    while (!text.empty()) {
        if (const auto character = firstCharacter(text); character && isPrintable(character->codePoint)) {
            result += text.substr(0, character->length);
            text.remove_prefix(character->length);
        } else {
            const auto byte = static_cast<unsigned char>(text.front());
            result += {'\\', 'x', hexDigits[byte >> 4], hexDigits[byte & 15]};
            text.remove_prefix(1);
        }
    }
    return result;
}

} // namespace lapse::formats
