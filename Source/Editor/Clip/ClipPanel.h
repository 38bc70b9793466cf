#pragma once

#include "Editor/Clip/LoopBar.h"
#include "Editor/Clip/Overview.h"
#include "Editor/Clip/RecentClips.h"
#include "Editor/Clip/TempoBar.h"
#include "Editor/Clip/Waveform.h"
#include "Editor/Widgets/UserFiles.h"

namespace lapse::editor {

/// The clip's transport, its file and its export, over its waveform, its loop and its tempo.
class ClipPanel final : public juce::Component, public Polled {
public:
    ClipPanel(Edits& edits, const juce::File& folder);
    ~ClipPanel() override;

    /// Opens a file, with the loop and tempo that it had if it has been open before.
    void open(const juce::File& file);

    /// For a lossy format, this first asks for the bitrate.
    void exportTo(const juce::File& file);
    void togglePlay();
    [[nodiscard]] Waveform& waveform() { return waveform_; }

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    void chooseClip();
    void chooseRecent();
    void chooseExport();
    void remember();
    void stopAtEnd(double clipSeconds);
    void rewindAtStart();

    plugin::Processor& processor_;
    RecentClips recentClips_;
    ClipPicture picture_;
    juce::TextButton play_{"Play"}, zoomOut_, zoomIn_{"+"}, fit_{"Show all"};
    juce::TextButton open_{"Open"}, recent_{"Recent"}, export_{"Export"};
    Waveform waveform_;
    Overview overview_;
    LoopBar loopBar_;
    TempoBar tempoBar_;
    FileDialog dialog_{*this};

    juce::Rectangle<int> nameArea_;
    juce::String name_, time_;
    std::optional<double> busyShare_; ///< of a load or an export
    bool pastEnd_ = false, wasPlaying_ = false;
    std::pair<std::string, plugin::ClipMarks> remembered_;
    int polls_ = 0;
};

} // namespace lapse::editor
