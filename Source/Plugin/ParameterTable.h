#pragma once

#include "Engine/Players/Controls.h"

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace lapse::plugin {

/// Sessions refer to a parameter by its key, its place in this list and its range. None of the three
/// may change; a new parameter goes at the end.
enum class Id : std::uint8_t {
    source,
    speed,
    pitch,
    formantPreserve,
    formantShift,
    transients,
    freeze,
    cycle,
    cycleSeconds,
    followTempo,
    clipTempo,
    mix,
    gain,
    bypass,
    quality,
    taps,
    exact,
    mdctWindow,
    dftWindow,
    reverse,
    varispeed,
};
inline constexpr std::size_t parameterCount = static_cast<std::size_t>(Id::varispeed) + 1;

enum class Unit : std::uint8_t { toggle, choice, ratio, semitones, percent, seconds, tempo, decibels, taps };

struct ParameterSpec {
    Id id{};
    std::string_view key;
    std::string_view name;
    Unit unit{};
    double least = 0, most = 1, standard = 0;
    int decimals = 0;
    bool logarithmic = false;
    std::span<const std::string_view> choices{};

    /// The nearest value that the parameter can take; the default for a NaN.
    [[nodiscard]] double snapped(double value) const;
    [[nodiscard]] double toNormalised(double value) const;
    [[nodiscard]] double fromNormalised(double share) const;

    [[nodiscard]] std::string_view unitText() const;
    [[nodiscard]] std::string text(double value) const; ///< without the unit

    /// Reads what a person typed, such as "1,5", "75 %" or "75" for a speed, or "500 ms". Empty if it is no
    /// value.
    [[nodiscard]] std::optional<double> parse(std::string_view typed) const;

    /// The same, before it is brought into range.
    [[nodiscard]] std::optional<double> parseUnbounded(std::string_view typed) const;
};

[[nodiscard]] std::span<const ParameterSpec, parameterCount> parameterSpecs();
[[nodiscard]] const ParameterSpec& specOf(Id id);

/// A value for every parameter, in its own unit.
class Values {
public:
    Values();

    [[nodiscard]] double operator[](Id id) const { return values_[static_cast<std::size_t>(id)]; }
    [[nodiscard]] double& operator[](Id id) { return values_[static_cast<std::size_t>(id)]; }
    bool operator==(const Values&) const = default;

    [[nodiscard]] players::Controls controls() const;
    [[nodiscard]] Quality quality() const;

private:
    std::array<double, parameterCount> values_{};
};

} // namespace lapse::plugin
