#include "Editor/Editor.h"
#include "Transform/Fft.h"

/// Where JUCE's wrappers get the plugin. It is here because only this layer knows both halves.
juce::AudioProcessor* JUCE_CALLTYPE createPluginFilter() {
    static const juce::ScopeGuard atUnload{[] { lapse::transform::freePlanner(); }};
    return new lapse::plugin::Processor(lapse::editor::makeEditor);
}
