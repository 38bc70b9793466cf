#pragma once

#include <juce_core/juce_core.h>

namespace lapse::editor {

/// `theirs`, with the changes that lead from `before` to `ours`, and with any setting that only we have. The
/// state, the learnt MIDI controls and the MIDI inputs that are off go line by line.
[[nodiscard]] juce::StringPairArray mergeSettings(const juce::StringPairArray& before,
                                                  const juce::StringPairArray& ours,
                                                  juce::StringPairArray theirs);

} // namespace lapse::editor
