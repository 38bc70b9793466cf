#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lapse::formats {

/// A finite decimal number and nothing else: no "nan", "inf", hexadecimal or trailing text.
[[nodiscard]] std::optional<double> parseNumber(std::string_view text);

/// Up to `digits` significant digits, without trailing zeros.
[[nodiscard]] std::string shortNumber(double value, int digits = 6);
[[nodiscard]] std::string fixedNumber(double value, int decimals);

/// Hours, minutes and seconds, as in 01:02:03.456. The hours and minutes may be left out for `parseClock`.
[[nodiscard]] std::string clockText(double seconds);
[[nodiscard]] std::optional<double> parseClock(std::string_view text);

template <typename Texts>
[[nodiscard]] std::string joined(const Texts& texts, std::string_view separator) {
    std::string all;
    for (const std::string_view text : texts)
        all.append(all.empty() ? "" : separator).append(text);
    return all;
}

/// Changes ASCII letters only.
[[nodiscard]] std::string lowerCase(std::string_view text);

/// Follows byte-order marks and drops them. `isBigEndian` holds until the first.
[[nodiscard]] std::string utf16AsUtf8(std::string_view bytes, bool isBigEndian);

/// UTF-8 passes unchanged. Any other byte is read as Latin-1, which is what old tags hold.
[[nodiscard]] std::string asUtf8(std::string_view text);

/// Spells out control characters and stray bytes as \xNN, so that a name cannot break a line, drive
/// the terminal or spoil an XML file.
[[nodiscard]] std::string printable(std::string_view text);

} // namespace lapse::formats
