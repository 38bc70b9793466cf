#pragma once

#include <juce_core/juce_core.h>

#include <functional>

namespace lapse::plugin {

/// Changes a text file that other threads, instances and processes also change. `change` is given the
/// present text, which is empty if there is no file, and nobody else's update runs until what it returns has
/// replaced the file whole. So a reader needs no lock. Equal text is not written, and the folder is made.
///
/// Returns false, with the file as it was, if it cannot be read or written, if `change` throws, or if
/// another update has not ended after five seconds. `change` must not update the same file.
[[nodiscard]] bool updateSharedFile(const juce::File& file,
                                    const std::function<juce::String(const juce::String& present)>& change);

} // namespace lapse::plugin
