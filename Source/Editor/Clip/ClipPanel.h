#pragma once

#include "Editor/Clip/LoopBar.h"
#include "Editor/Clip/MarkFlags.h"
#include "Editor/Clip/Overview.h"
#include "Editor/Clip/TempoBar.h"
#include "Editor/Clip/Waveform.h"
#include "Editor/Widgets/UserFiles.h"
#include "Plugin/Practice/RecentSongs.h"

namespace lapse::editor {

/// The clip's transport, its file and its export, over its waveform, its loop and its tempo.
class ClipPanel final : public juce::Component, public Polled {
public:
    ClipPanel(Edits& edits, const juce::File& folder);

    /// Opens a file, as it was left if it has been open before.
    void open(const juce::File& file) { recentSongs_.open(file); }
    void chooseClip();

    /// For a lossy format, this first asks for the bitrate.
    void exportTo(const juce::File& file);
    [[nodiscard]] Waveform& waveform() { return waveform_; }

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    void chooseRecent();
    void chooseExport();

    plugin::Processor& processor_;
    plugin::RecentSongs recentSongs_;
    ClipPicture picture_;
    juce::TextButton play_{"Play"}, zoomOut_, zoomIn_{"+"}, fit_{"Show all"};
    juce::TextButton open_{"Open"}, recent_{"Recent"}, export_{"Export"};
    Waveform waveform_;
    MarkFlags flags_;
    Overview overview_;
    LoopBar loopBar_;
    TempoBar tempoBar_;
    FileDialog dialog_{*this};

    juce::Rectangle<int> nameArea_;
    juce::String name_, time_;
    std::optional<double> busyShare_; ///< of a load or an export
};

} // namespace lapse::editor
