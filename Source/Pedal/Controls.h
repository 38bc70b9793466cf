#pragma once

#include <lapse/Settings.h>

#include <array>
#include <cstdint>
#include <string_view>

namespace lapse::pedal {

/// In the order of the ports. The pans come last, because the mono plugin has none.
enum class Control : std::uint8_t {
    pitch,
    formantPreserve,
    formantShift,
    transients,
    bend,
    bendRange,
    bendTime,
    voice1Level,
    voice2Pitch,
    voice2Level,
    voice3Pitch,
    voice3Level,
    voice4Pitch,
    voice4Level,
    mix,
    gain,
    quality,
    enabled,
    voice2Pan,
    voice3Pan,
    voice4Pan
};

struct ControlRange {
    std::string_view symbol;
    float least, most, standard;
};

/// Turtle.cmake tells hosts the same, and a test compares the two. Sessions depend on every number.
inline constexpr std::array<ControlRange, 21> controlRanges{{
    {"pitch", -24, 24, 0},          {"formant_preserve", 0, 1, 0},  {"formant_shift", -24, 24, 0},
    {"transients", 0, 100, 50},     {"bend", -100, 100, 0},         {"bend_range", -24, 24, 12},
    {"bend_time", 0, 2, 0.02F},     {"voice_1_level", -60, 6, 0},   {"voice_2_pitch", -24, 24, 0},
    {"voice_2_level", -60, 6, -60}, {"voice_3_pitch", -24, 24, 0},  {"voice_3_level", -60, 6, -60},
    {"voice_4_pitch", -24, 24, 0},  {"voice_4_level", -60, 6, -60}, {"mix", 0, 100, 100},
    {"gain", -36, 12, 0},           {"quality", 0, 3, 1},           {"enabled", 0, 1, 1},
    {"voice_2_pan", -100, 100, 0},  {"voice_3_pan", -100, 100, 0},  {"voice_4_pan", -100, 100, 0},
}};

constexpr std::size_t controlCount(int channels) {
    return channels == 1 ? static_cast<std::size_t>(Control::voice2Pan) : controlRanges.size();
}

/// The value of each control, in its port's unit and always within its range.
class Controls {
public:
    Controls();

    /// Clamps the value, and ignores a NaN.
    void set(Control control, float value);

    [[nodiscard]] double operator[](Control control) const {
        return values_[static_cast<std::size_t>(control)];
    }

    [[nodiscard]] Quality quality() const;
    [[nodiscard]] Tone tone() const;
    [[nodiscard]] Voices voices() const;
    [[nodiscard]] double bendSemitones() const;
    [[nodiscard]] double dryGain() const;
    [[nodiscard]] double wetGain() const;

private:
    [[nodiscard]] bool isOn(Control control) const { return (*this)[control] > 0; }
    [[nodiscard]] double share(Control control) const { return (*this)[control] / 100; }
    [[nodiscard]] double outputGain() const;

    std::array<float, controlRanges.size()> values_{};
};

} // namespace lapse::pedal
