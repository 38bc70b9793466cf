#include "Editor/Editor.h"

/// Where JUCE's wrappers get the plugin. It is here because only this layer knows both halves.
juce::AudioProcessor* JUCE_CALLTYPE createPluginFilter() {
    return new lapse::plugin::Processor(lapse::editor::makeEditor);
}
