#pragma once

#include <lapse/Settings.h>

#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace lapse::cli {

/// The text given to a flag. Each reading throws a UsageError that names the flag and what it takes.
struct FlagValue {
    std::string flag, text;

    [[nodiscard]] double number(double lowest, double highest) const;
    [[nodiscard]] int wholeNumber(int lowest, int highest) const;
    [[nodiscard]] double positiveNumber() const;

    /// As in "128" or "128k".
    [[nodiscard]] int bitrateKbps() const;

    /// A tempo multiple, or FROM:TO, as a time ratio.
    [[nodiscard]] double tempoAsTimeRatio() const;

    /// SEMITONES[:LEVEL[:PAN]], in dB and percent. A level or a pan that is left out is 0.
    [[nodiscard]] Voice voice() const;

    /// LOW:HIGH. An end that is left out is 0 or infinite.
    [[nodiscard]] std::pair<double, double> bandHz() const;

    template <typename Enum>
    [[nodiscard]] Enum choice(std::span<const std::string_view> names) const {
        return static_cast<Enum>(indexIn(names));
    }

    [[nodiscard]] std::size_t indexIn(std::span<const std::string_view> names) const;
    [[noreturn]] void refuse(const std::string& wanted) const;
};

} // namespace lapse::cli
