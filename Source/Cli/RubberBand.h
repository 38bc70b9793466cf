#pragma once

#include <lapse/Settings.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lapse::cli {

/// A flag that only Rubber Band has, and the nearest that Lapse can do. With neither setting it is ignored.
struct RubberBandFlag {
    std::string_view names; ///< as CLI11 takes them
    std::optional<Quality> quality = std::nullopt;
    std::optional<double> transients = std::nullopt;
};

inline constexpr std::array<RubberBandFlag, 17> rubberBandFlags{{
    {"-2,--fast", Quality::balanced},
    {"-3,--fine", Quality::studio},
    {"--window-short", Quality::balanced},
    {"--window-long", Quality::studio},
    {"--no-transients", {}, 0},
    {"--bl-transients", {}, 0.25},
    {"--detector-soft", {}, 0.25},
    {"--detector-perc", {}, 0.75},
    {"-R,--realtime"},
    {"-L,--loose"},
    {"-P,--precise"},
    {"--threads"},
    {"--no-threads"},
    {"--no-lamination"},
    {"--smoothing"},
    {"--pitch-hq"},
    {"--centre-focus"},
}};

/// For its crispness levels, 0 to 6. It resets no phase at attacks in 0, 2 and 3, and 5 is its default.
inline constexpr std::array<double, 7> transientsForCrispness{0, 0.25, 0, 0, 0.25, 0.5, 1};

/// True for a link named rubberband or rubberband-r3.
[[nodiscard]] bool isRubberBandsName(const std::string& program);

/// Rubber Band takes any start of a long flag that fits only one. This spells those out, from `longFlags`.
void spellOutFlags(std::vector<std::string>& arguments, std::span<const std::string> longFlags);

} // namespace lapse::cli
