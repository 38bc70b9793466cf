#pragma once

#include "Plugin/Notice.h"

#include <juce_core/juce_core.h>

namespace lapse::editor {

/// The app's settings, in the format of juce::PropertiesFile, for any number of apps at once. Each writes
/// only what it has itself changed into what the file holds by then.
class SettingsFile final : public juce::PropertySet {
public:
    explicit SettingsFile(juce::File file);

    /// Takes the present values as those that this app started with, which are not its changes.
    void markUnchanged() { saved_ = getAllProperties(); }

    /// Touches no file if nothing has changed. A file that is damaged is first copied to another name.
    /// Returns false if the changes are still to be saved.
    bool save(plugin::Notice& notice);

private:
    juce::String mergedInto(const juce::String& present, plugin::Notice& notice);

    juce::File file_, setAside_;
    juce::StringPairArray saved_;
    bool isSound_ = false, hasFailed_ = false;
};

} // namespace lapse::editor
