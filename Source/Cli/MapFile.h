#pragma once

#include "Cli/Errors.h"

#include <cstdint>
#include <string_view>
#include <vector>

namespace lapse::cli {

/// What the second column holds: output samples, semitones or frequency ratios.
enum class MapKind : std::uint8_t { time, pitch, frequency };

inline constexpr std::size_t maxMapBytes = 8 << 20, maxMapPoints = 100'000;

struct MapPoint {
    int line = 0;
    double inputFrame = 0;
    double value = 0; ///< an output sample in a time map; semitones in the others
};

/// A sample as messages give it.
[[nodiscard]] std::string placeText(double place);

struct Map {
    std::string name;
    std::vector<MapPoint> points; ///< at least one; frames rise, or in a time map may also stay

    [[nodiscard]] FileError errorAt(int line, const std::string& cause) const {
        return {name, "line " + std::to_string(line) + ": " + cause};
    }
};

/// Reads two columns as editors and spreadsheets save them. Throws a FileError that names the line for
/// anything that is wrong or could mean two things.
[[nodiscard]] Map parseMap(std::string_view bytes, MapKind kind, const std::string& name);

} // namespace lapse::cli
