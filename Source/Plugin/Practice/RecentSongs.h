#pragma once

#include "Plugin/Practice/SongList.h"
#include "Plugin/Processor.h"

namespace lapse::plugin {

/// Opens each song as it was left, and keeps how it is left in a file that the app and all plugins share.
class RecentSongs {
public:
    RecentSongs(Processor& processor, juce::File list) : processor_(processor), list_(std::move(list)) {}
    ~RecentSongs() { save(); }

    void open(const juce::File& file);

    /// To be called many times a second. It saves a change within a second, and a moving place within ten.
    void keepUp();
    void save();

    /// Newest first.
    [[nodiscard]] juce::Array<juce::File> files();
    void forgetUnmarked();

private:
    [[nodiscard]] std::string text() const { return list_.loadFileAsString().toStdString(); }
    void meet(const ClipSlot::Status& status);
    void write(const std::function<std::string(std::string_view)>& change);

    Processor& processor_;
    juce::File list_;
    std::weak_ptr<const Recording> metClip_;
    SongFile file_;
    SongSettings saved_;
    std::string openedPath_;
    bool wasKnown_ = false; ///< before that file had loaded
    double lookedSeconds_ = 0, savedSeconds_ = 0;
};

} // namespace lapse::plugin
