#pragma once

#include <cmath>
#include <iomanip>
#include <locale>
#include <optional>
#include <sstream>
#include <string>

namespace lapse::plugin {

// Hosts change the global locale, and a session must read the same in all of them.

[[nodiscard]] inline std::string numberText(double value, int decimals) {
    std::ostringstream stream;
    stream.imbue(std::locale::classic());
    stream << std::fixed << std::setprecision(decimals) << value;
    return stream.str();
}

/// Empty unless all of `text` is one finite number.
[[nodiscard]] inline std::optional<double> numberIn(std::string_view text) {
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    double value = 0;
    return stream >> value && stream.eof() && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

} // namespace lapse::plugin
