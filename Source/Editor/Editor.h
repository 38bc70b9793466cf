#pragma once

#include "Editor/ClipPanel.h"
#include "Editor/ConverterPanel.h"
#include "Editor/LivePanel.h"
#include "Editor/SoundPanel.h"
#include "Editor/StatusBar.h"
#include "Editor/TopBar.h"

namespace lapse::editor {

inline constexpr int canvasWidth = plugin::standardEditorWidth, canvasHeight = 700;

/// The window's contents, laid out at one size and scaled to any other.
class Editor final : public juce::AudioProcessorEditor,
                     public juce::FileDragAndDropTarget,
                     private juce::Timer {
public:
    explicit Editor(plugin::Processor& owner);
    ~Editor() override;

    /// Brings everything up to date, as the timer does.
    void poll();

    void paint(juce::Graphics& graphics) override;
    void paintOverChildren(juce::Graphics& graphics) override;
    void resized() override;
    bool keyPressed(const juce::KeyPress& key) override;

    bool isInterestedInFileDrag(const juce::StringArray& paths) override { return !paths.isEmpty(); }
    void fileDragEnter(const juce::StringArray& paths, int x, int y) override;
    void fileDragExit(const juce::StringArray& paths) override;
    void filesDropped(const juce::StringArray& paths, int x, int y) override;

private:
    void timerCallback() override { poll(); }

    plugin::Processor& processor_;
    Theme theme_;
    juce::Component canvas_;
    TopBar topBar_{processor_};
    LivePanel live_{processor_};
    ClipPanel clip_{processor_};
    SoundPanel sound_{processor_};
    ConverterPanel converter_{processor_};
    StatusBar status_{processor_};
    juce::TooltipWindow tooltips_{&canvas_};
    bool fileOver_ = false;
};

[[nodiscard]] juce::AudioProcessorEditor* makeEditor(plugin::Processor& processor);

} // namespace lapse::editor
