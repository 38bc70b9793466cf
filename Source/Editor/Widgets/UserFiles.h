#pragma once

#include <juce_gui_basics/juce_gui_basics.h>

namespace lapse::editor {

/// Where the app and every instance of the plugin keep the musician's presets and recent clips.
[[nodiscard]] juce::File userFolder();

/// Asks for a file: with the system's dialog, or where there is none, with one in the middle of the editor.
class FileDialog final : private juce::FocusChangeListener {
public:
    using Answer = std::function<void(const juce::File&)>;

    explicit FileDialog(juce::Component& owner);
    ~FileDialog() override;

    /// `patterns` is such as "*.wav;*.flac". `answer` is not called if the dialog is cancelled.
    void open(const juce::String& title, const juce::File& folder, const juce::String& patterns,
              Answer answer);

    /// A name with none of the patterns' extensions gets that of the suggestion.
    void save(const juce::String& title, const juce::File& suggestion, const juce::String& patterns,
              Answer answer);

private:
    void launch(const juce::String& title, const juce::File& start, const juce::String& patterns, int flags,
                Answer answer);
    void globalFocusChanged(juce::Component* focused) override;

    juce::Component& owner_;
    std::unique_ptr<juce::FileChooser> chooser_;
    juce::Component::SafePointer<juce::TextEditor> nameBox_; ///< null where the dialog is the system's
};

} // namespace lapse::editor
