#pragma once

#include <juce_gui_basics/juce_gui_basics.h>

namespace lapse::plugin {

/// Sends a key that the editor has no use for to the host's window around it, and says whether it did.
/// Under X11 a click takes the keyboard from the host, and JUCE drops the keys that go unused. On other
/// systems it passes them on itself.
bool passKeyToHost(const juce::Component& editor, const juce::KeyPress& key);

/// Called regularly, this lets an editor in a host's X11 window take the keyboard for a text box.
void keepTypingPossible(const juce::Component& editor);

} // namespace lapse::plugin
