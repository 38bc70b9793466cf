#pragma once

#include "Editor/Widgets/UserFiles.h"
#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

inline constexpr const char* presetExtension = ".lapsepreset";

/// Lapse's presets and the musician's own, which are the files of one folder.
class PresetMenu final : public Menu, public Polled {
public:
    /// `owner` is the bar that holds the menu.
    PresetMenu(Edits& edits, juce::Component& owner, juce::File folder);

    /// Each tells the musician why, if it cannot be done.
    void load(const juce::File& file);
    void save(const juce::File& file);

    void poll() override;
    void showPopup() override;

private:
    void fill();
    void choose(int id);
    void followProgramChange();

    /// The settings that the label's preset would give, if it is still to be found.
    [[nodiscard]] std::optional<plugin::Values> valuesOf(const plugin::PresetLabel& chosen);

    Edits& edits_;
    juce::File folder_;
    FileDialog dialog_;
    juce::Array<juce::File> files_;
    std::string ownName_;
    std::optional<plugin::Values> ownValues_; ///< of the file of that name
    juce::String shownText_;
};

} // namespace lapse::editor
