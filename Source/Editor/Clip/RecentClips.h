#pragma once

#include "Plugin/Processor.h"

namespace lapse::editor {

/// The clips that were open before, newest first, each with the loop and tempo that it was left with.
/// They are in a file, so that the app and every instance of the plugin share them.
class RecentClips {
public:
    explicit RecentClips(juce::File file) : file_(std::move(file)) {}

    [[nodiscard]] juce::Array<juce::File> files() const;
    [[nodiscard]] std::optional<plugin::ClipMarks> marksOf(const juce::File& clip) const;

    /// Returns false if the list could not be written.
    bool remember(const juce::File& clip, const plugin::ClipMarks& marks) const;
    void clear() const { file_.deleteFile(); }

private:
    [[nodiscard]] juce::Array<juce::var> read() const;

    juce::File file_;
};

} // namespace lapse::editor
