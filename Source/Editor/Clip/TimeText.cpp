#include "Editor/Clip/TimeText.h"

#include "Plugin/NumberText.h"

namespace lapse::editor {

juce::String clockText(double seconds, int decimals) {
    const int perSecond = juce::roundToInt(std::pow(10, decimals));
    const int parts = juce::roundToInt(perSecond * seconds), whole = parts / perSecond;
    return (whole < 3600
                ? juce::String::formatted("%d:%02d", whole / 60, whole % 60)
                : juce::String::formatted("%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60)) +
           (decimals > 0 ? "." + juce::String(parts % perSecond).paddedLeft('0', decimals) : "");
}

std::optional<double> typedNumber(const juce::String& text) {
    // The second space is the one that does not break, which comes with pasted text.
    const juce::String plain = text.removeCharacters(juce::String::fromUTF8(" \t\xC2\xA0"));
    return plugin::numberIn(plain.replaceCharacter(',', '.').toStdString());
}

std::optional<double> secondsIn(const juce::String& text) {
    const juce::String lower = text.trim().toLowerCase();
    const bool inMilliseconds = lower.endsWith("ms");
    const juce::String digits = lower.dropLastCharacters(inMilliseconds ? 2 : (lower.endsWith("s") ? 1 : 0));
    const juce::StringArray parts = juce::StringArray::fromTokens(digits, ":", "");
    if (parts.isEmpty() || parts.size() > (inMilliseconds ? 1 : 3))
        return std::nullopt;
    double seconds = 0;
    for (const juce::String& part : parts) {
        const std::optional<double> number = typedNumber(part);
        if (!number || *number < 0 || (&part != parts.begin() && *number >= 60))
            return std::nullopt;
        seconds = 60 * seconds + *number;
    }
    return inMilliseconds ? seconds / 1000 : seconds;
}

} // namespace lapse::editor
