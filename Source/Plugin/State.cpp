#include "Plugin/State.h"

#include "Plugin/NumberText.h"
#include "Plugin/Presets.h"

#include <algorithm>

namespace lapse::plugin {
namespace {

constexpr std::string_view stateHeading = "Lapse state ";
constexpr int loopDecimals = 6; // finer than a sample at any rate

// A file's name may hold a line break.
std::string escaped(std::string_view text) {
    std::string result;
    for (const char letter : text) {
        if (letter == '\\' || letter == '\n')
            result += '\\';
        result += letter == '\n' ? 'n' : letter;
    }
    return result;
}

std::string unescaped(std::string_view text) {
    std::string result;
    for (std::size_t index = 0; index < text.size(); ++index) {
        const bool escape = text[index] == '\\' && index + 1 < text.size();
        index += escape ? 1 : 0;
        result += escape && text[index] == 'n' ? '\n' : text[index];
    }
    return result;
}

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

// Returns false if the key is known and its value cannot be read.
bool readSetting(State& state, std::string_view key, std::string_view text) {
    if (key == "clip") {
        state.clipPath = unescaped(text);
        return text.find('\0') == std::string_view::npos;
    }
    const std::optional<double> number = numberIn(text);
    const auto within = [&](double least, double most) {
        return std::clamp(number.value_or(0), least, most) + 0.0;
    };
    const auto seconds = [&] { return std::round(within(0, 1e6) * 1e6) / 1e6; };

    const auto specs = parameterSpecs();
    if (const auto spec = std::ranges::find(specs, key, &ParameterSpec::key); spec != specs.end())
        state.values[spec->id] = spec->snapped(number.value_or(0));
    else if (key == "loop")
        state.loop.on = within(0, 1) > 0;
    else if (key == "loop_start")
        state.loop.startSeconds = seconds();
    else if (key == "loop_end")
        state.loop.endSeconds = seconds();
    else if (key == "preset")
        state.preset = static_cast<int>(within(0, presetNames.size() - 1));
    else if (key == "editor_width")
        state.editorWidth = static_cast<int>(within(leastEditorWidth, mostEditorWidth));
    else
        return true;
    return number.has_value();
}

StateReading refusal(const std::string& cause) {
    return {std::nullopt, "The saved settings were not loaded: " + cause + ". The current ones are kept."};
}

} // namespace

std::string writeState(const State& state) {
    std::string text = std::string(stateHeading) + std::to_string(stateVersion) + '\n';
    const auto add = [&](std::string_view key, const std::string& value) {
        text += std::string(key) + '=' + value + '\n';
    };
    for (const ParameterSpec& spec : parameterSpecs())
        add(spec.key, numberText(state.values[spec.id], spec.decimals));
    add("clip", escaped(state.clipPath));
    add("loop", state.loop.on ? "1" : "0");
    add("loop_start", numberText(state.loop.startSeconds, loopDecimals));
    add("loop_end", numberText(state.loop.endSeconds, loopDecimals));
    add("preset", std::to_string(state.preset));
    add("editor_width", std::to_string(state.editorWidth));
    return text + "end\n";
}

StateReading readState(std::string_view bytes) {
    const std::string_view heading = takeLine(bytes);
    const double version =
        heading.starts_with(stateHeading) ? numberIn(heading.substr(stateHeading.size())).value_or(0) : 0;
    if (version < 1)
        return refusal("they are not Lapse's");
    const bool newer = version > stateVersion;

    State state;
    for (int lineNumber = 2; !bytes.empty(); ++lineNumber) {
        const std::string_view line = takeLine(bytes);
        if (line == "end")
            return {
                state,
                newer ? "These settings are from a newer Lapse. What this version does not know is left out."
                      : ""};
        const std::size_t equals = line.find('=');
        if (equals == std::string_view::npos ||
            !readSetting(state, line.substr(0, equals), line.substr(equals + 1)))
            return refusal(newer ? "they are from a newer Lapse"
                                 : "line " + std::to_string(lineNumber) + " is damaged");
    }
    return refusal("they are cut short");
}

} // namespace lapse::plugin
