#pragma once

#include <juce_core/juce_core.h>

#include <optional>

namespace lapse::editor {

/// "1:02.350" or "2:01:02.350", with that many decimals of a second, up to three.
[[nodiscard]] juce::String clockText(double seconds, int decimals);

/// Reads "2:01:02", "1:02.35", "62,35", "62.35 s" or "500 ms". Empty if it is no time.
[[nodiscard]] std::optional<double> secondsIn(const juce::String& text);

/// Reads a number that may have a decimal comma. Empty unless that is all of `text`.
[[nodiscard]] std::optional<double> typedNumber(const juce::String& text);

} // namespace lapse::editor
