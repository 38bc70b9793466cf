#include "Plugin/State.h"

#include "Plugin/NumberText.h"
#include "Plugin/Presets.h"

#include <algorithm>

namespace lapse::plugin {
namespace {

constexpr std::string_view stateHeading = "Lapse state ", asidePrefix = "aside_";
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

// "START END SPEED NAME"
bool readMark(players::Marks& marks, std::string_view text) {
    std::array<double, 3> numbers{};
    for (double& number : numbers) {
        const std::size_t space = text.find(' ');
        const std::optional<double> word = numberIn(text.substr(0, space));
        if (!word || space == std::string_view::npos)
            return false;
        number = std::clamp(*word, 0.0, 1e6);
        text.remove_prefix(space + 1);
    }
    marks.put({unescaped(text), numbers[0], numbers[1], specOf(Id::speed).snapped(numbers[2])});
    return text.find('\0') == std::string_view::npos;
}

// Returns false if the key is known and its value cannot be read.
bool readSetting(State& state, std::string_view key, std::string_view text) {
    if (key == "clip" || key == "preset_name") {
        (key == "clip" ? state.clipPath : state.preset.ownName) = unescaped(text);
        return text.find('\0') == std::string_view::npos;
    }
    if (key == "mark")
        return readMark(state.marks, text);
    const std::optional<double> number = numberIn(text);
    const auto within = [&](double least, double most) {
        return std::clamp(number.value_or(0), least, most) + 0.0;
    };
    const auto seconds = [&] { return std::round(within(0, 1e6) * 1e6) / 1e6; };

    const auto specs = parameterSpecs();
    const bool isAside = key.starts_with(asidePrefix);
    if (isAside && !state.setAside)
        state.setAside.emplace();
    Values& values = isAside ? *state.setAside : state.values;
    if (const auto spec =
            std::ranges::find(specs, key.substr(isAside ? asidePrefix.size() : 0), &ParameterSpec::key);
        spec != specs.end())
        values[spec->id] = spec->snapped(number.value_or(0));
    else if (key == "loop")
        state.loop.on = within(0, 1) > 0;
    else if (key == "loop_start")
        state.loop.startSeconds = seconds();
    else if (key == "loop_end")
        state.loop.endSeconds = seconds();
    else if (key == "preset")
        state.preset.index = static_cast<int>(within(0, presetNames.size() - 1));
    else if (key == "editor_width")
        state.editor.width = static_cast<int>(within(leastEditorWidth, mostEditorWidth));
    else if (key == "editor_height")
        state.editor.height = static_cast<int>(within(leastEditorHeight, mostEditorHeight));
    else if (key == "editor_plots")
        state.editor.showsPlots = within(0, 1) > 0;
    else if (key == "editor_panel")
        state.editor.panel = static_cast<LowerPanel>(static_cast<int>(within(0, 2)));
    else if (key == "midi_wheel")
        state.hearsWheel = within(0, 1) > 0;
    else if (key == "target_tempo")
        state.targetBeatsPerMinute = within(0, 1) > 0 ? specOf(Id::clipTempo).snapped(number.value_or(0)) : 0;
    else
        return true;
    return number.has_value();
}

// Refuses damaged text with a notice that starts with `failure`.
StateReading readLines(std::string_view bytes, const std::string& failure) {
    const auto refusal = [&](const std::string& cause) {
        return StateReading{std::nullopt, failure + " not loaded: " + cause + ". The current ones are kept."};
    };
    const std::string_view heading = takeLine(bytes);
    const double version =
        heading.starts_with(stateHeading) ? numberIn(heading.substr(stateHeading.size())).value_or(0) : 0;
    if (version < 1)
        return refusal("they are not Lapse's");
    const bool newer = version > stateVersion;

    State state;
    // An older session may have Lapse after a synthesiser, whose bends must not now be made twice.
    state.hearsWheel = version >= 3;
    for (int lineNumber = 2; !bytes.empty(); ++lineNumber) {
        const std::string_view line = takeLine(bytes);
        if (line == "end") {
            // In version 1 the editor had one shape.
            if (version < 2)
                state.editor.height =
                    std::clamp(state.editor.width * standardEditorHeight / standardEditorWidth,
                               leastEditorHeight, mostEditorHeight);
            return {
                state,
                newer ? "These settings are from a newer Lapse. What this version does not know is left out."
                      : ""};
        }
        const std::size_t equals = line.find('=');
        if (equals == std::string_view::npos ||
            !readSetting(state, line.substr(0, equals), line.substr(equals + 1)))
            return refusal(newer ? "they are from a newer Lapse"
                                 : "line " + std::to_string(lineNumber) + " is damaged");
    }
    return refusal("they are cut short");
}

std::string lineOf(std::string_view key, const std::string& value) {
    return std::string(key) + '=' + value + '\n';
}

std::string headingAndParameters(const Values& values, std::span<const Id> leftOut) {
    std::string text = std::string(stateHeading) + std::to_string(stateVersion) + '\n';
    for (const ParameterSpec& spec : parameterSpecs())
        if (std::ranges::count(leftOut, spec.id) == 0)
            text += lineOf(spec.key, numberText(values[spec.id], spec.decimals));
    return text;
}

} // namespace

std::string writeState(const State& state) {
    std::string text = headingAndParameters(state.values, {});
    text += lineOf("clip", escaped(state.clipPath));
    text += lineOf("loop", state.loop.on ? "1" : "0");
    text += lineOf("loop_start", numberText(state.loop.startSeconds, loopDecimals));
    text += lineOf("loop_end", numberText(state.loop.endSeconds, loopDecimals));
    text += lineOf("target_tempo", numberText(state.targetBeatsPerMinute, specOf(Id::clipTempo).decimals));
    text += lineOf("midi_wheel", state.hearsWheel ? "1" : "0");
    text += lineOf("preset", std::to_string(state.preset.index));
    text += lineOf("preset_name", escaped(state.preset.ownName));
    text += lineOf("editor_width", std::to_string(state.editor.width));
    text += lineOf("editor_height", std::to_string(state.editor.height));
    text += lineOf("editor_plots", state.editor.showsPlots ? "1" : "0");
    text += lineOf("editor_panel", std::to_string(static_cast<int>(state.editor.panel)));
    for (const players::Mark& mark : state.marks.all())
        text +=
            lineOf("mark", numberText(mark.startSeconds, loopDecimals) + ' ' +
                               numberText(mark.endSeconds, loopDecimals) + ' ' +
                               numberText(mark.speed, specOf(Id::speed).decimals) + ' ' + escaped(mark.name));
    // The source is always there, to say that something is set aside.
    for (const ParameterSpec& spec : parameterSpecs())
        if (state.setAside && (spec.id == Id::source || (*state.setAside)[spec.id] != spec.standard))
            text += std::string(asidePrefix) +
                    lineOf(spec.key, numberText((*state.setAside)[spec.id], spec.decimals));
    return text + "end\n";
}

StateReading readState(std::string_view bytes) {
    return readLines(bytes, "The saved settings were");
}

std::string writePreset(const Values& values) {
    return headingAndParameters(values, notInOwnPreset) + "end\n";
}

StateReading readPreset(std::string_view text) {
    const std::string_view heading = takeLine(text);
    std::string plain = std::string(heading.substr(0, heading.find_last_not_of(" \t\r") + 1)) + '\n';
    while (!text.empty()) {
        std::string line;
        for (const char letter : takeLine(text))
            if (!std::isspace(letter, std::locale::classic()))
                line += std::tolower(letter, std::locale::classic());
        // A line with no key is passed over, and still counts in the number that a refusal gives.
        plain += (line.empty() ? "=" : line) + '\n';
    }
    return readLines(plain, "The preset's settings were");
}

} // namespace lapse::plugin
