#pragma once

#include "Editor/Practice/Shortcuts.h"
#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// Does what a key does, and can learn a footswitch.
class ActionButton final : public juce::TextButton {
public:
    ActionButton(Edits& edits, plugin::Action action) {
        const Shortcut& shortcut = editor::shortcuts[static_cast<std::size_t>(action)];
        const plugin::midi::Target target = plugin::midi::targetOf(action);
        setButtonText(shortcut.caption);
        describe(*this, toJuce(plugin::midi::targetSpec(target).name),
                 juce::String(shortcut.tip) + " Key: " + static_cast<char>(shortcut.letter) + ".");
        offerToMidi(*this, target);
        onClick = [&edits, action] { edits.perform(action); };
    }
};

} // namespace lapse::editor
