#pragma once

#include <juce_graphics/juce_graphics.h>

namespace lapse::editor {

enum class Lines : std::uint8_t { one, many };

/// JUCE 7 draws one glyph for each character, from one font and from the left. This draws text that needs
/// more, such as Arabic, Hindi or Japanese, through the system, in the current font and colour.
/// It returns false, and draws nothing, for plain text or on a Linux without Pango.
[[nodiscard]] bool drawShapedText(juce::Graphics& graphics, const juce::String& text,
                                  juce::Rectangle<float> area, juce::Justification where, Lines lines);

} // namespace lapse::editor
