#pragma once

#include "Editor/Bars/PanelTabs.h"
#include "Editor/Bars/StatusBar.h"
#include "Editor/Bars/TopBar.h"
#include "Editor/Clip/ClipPanel.h"
#include "Editor/Converter/ConverterPanel.h"
#include "Editor/Input/LivePanel.h"
#include "Editor/Pedal/PedalPanel.h"
#include "Editor/Practice/PracticePanel.h"
#include "Editor/Sound/SoundPanel.h"

namespace lapse::editor {

/// The window's contents. The controls are scaled with it, and the room that is left goes to the waveform.
class Editor final : public juce::AudioProcessorEditor,
                     public juce::FileDragAndDropTarget,
                     private juce::Timer {
public:
    /// `folder` holds the musician's presets and recent clips.
    explicit Editor(plugin::Processor& owner, const juce::File& folder = userFolder());
    ~Editor() override;

    /// Opens a clip or a preset.
    void open(const juce::File& file);

    /// How large the controls are drawn in a window of this size.
    [[nodiscard]] static float scaleFor(int width, int height);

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
    void layOut();
    bool clipKeyPressed(const juce::KeyPress& key);
    [[nodiscard]] int lowerPanelHeight() const;

    plugin::Processor& processor_;
    Edits edits_{processor_};
    Theme theme_;
    juce::Component canvas_;
    TopBar topBar_;
    LivePanel live_{edits_};
    ClipPanel clip_;
    SoundPanel sound_{edits_};
    ConverterPanel converter_{edits_};
    PedalPanel pedal_{edits_};
    PracticePanel practice_{edits_};
    PanelTabs tabs_{processor_};
    StatusBar status_{processor_};
    juce::TooltipWindow tooltips_{&canvas_};
    bool fileOver_ = false;
};

[[nodiscard]] juce::AudioProcessorEditor* makeEditor(plugin::Processor& processor);

} // namespace lapse::editor
