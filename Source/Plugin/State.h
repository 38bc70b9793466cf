#pragma once

#include "Plugin/ParameterTable.h"

namespace lapse::plugin {

inline constexpr int stateVersion = 1;
inline constexpr int leastEditorWidth = 832, standardEditorWidth = 1040, mostEditorWidth = 2080;

/// All that a session remembers.
struct State {
    Values values;
    std::string clipPath; ///< UTF-8; empty for the demo loop
    players::Loop loop;
    int preset = 0;
    int editorWidth = standardEditorWidth;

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

} // namespace lapse::plugin
