#pragma once

#include "Players/Practice/Marks.h"
#include "Plugin/ParameterTable.h"

namespace lapse::plugin {

inline constexpr int stateVersion = 3;
inline constexpr int leastEditorWidth = 832, standardEditorWidth = 1040, mostEditorWidth = 3840;
inline constexpr int leastEditorHeight = 560, standardEditorHeight = 740, mostEditorHeight = 2400;

enum class LowerPanel : std::uint8_t { converter, pedal, practice };

struct EditorLayout {
    int width = standardEditorWidth, height = standardEditorHeight;
    bool showsPlots = true;
    LowerPanel panel = LowerPanel::converter;

    bool operator==(const EditorLayout&) const = default;
};

/// The preset that the settings last came from.
struct PresetLabel {
    int index = 0;       ///< among Lapse's presets
    std::string ownName; ///< set if it was one of the musician's own

    bool operator==(const PresetLabel&) const = default;
};

/// All that a session remembers.
struct State {
    Values values;
    std::string clipPath; ///< UTF-8; empty for the demo loop
    players::Loop loop;
    double targetBeatsPerMinute = 0; ///< stands in where the host has no tempo; 0 for none
    PresetLabel preset;
    EditorLayout editor;
    bool hearsWheel = true;
    players::Marks marks{};
    std::optional<Values> setAside{}; ///< the settings of the source that is not heard

    bool operator==(const State&) const = default;
};

struct StateReading {
    std::optional<State> state; ///< empty if the bytes are damaged or not ours
    std::string notice;         ///< what the musician should be told, if anything
};

/// Lines of "key=value" between "Lapse state VERSION" and "end". Equal states give equal bytes.
[[nodiscard]] std::string writeState(const State& state);

/// Takes any bytes. A missing key has its default, an unknown key is passed over, and a value out of
/// range is brought into it.
[[nodiscard]] StateReading readState(std::string_view bytes);

/// A preset's file is state that has only the parameters of the sound.
[[nodiscard]] std::string writePreset(const Values& values);

/// Also forgives what a text editor may do: Windows line ends, blank lines, spaces and capitals.
[[nodiscard]] StateReading readPreset(std::string_view text);

} // namespace lapse::plugin
