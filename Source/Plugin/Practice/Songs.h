#pragma once

#include "Plugin/ClipSlot.h"
#include "Plugin/Practice/SongSettings.h"

#include <juce_core/juce_core.h>

namespace lapse::plugin {

class Processor;

/// Changes from one song to the next. For the message thread.
class Songs {
public:
    explicit Songs(Processor& processor) : processor_(processor) {}

    /// Starts loading a file, and makes the clip the source. The settings are taken once it has loaded;
    /// without any, the parameters stay as they are.
    void open(const juce::File& file, const std::optional<SongSettings>& song = std::nullopt);

    /// If that file has loaded, takes its settings, its tempo and its cues.
    void welcome();

    [[nodiscard]] SongSettings present() const;
    void take(const SongSettings& song);

    /// Takes only the marks and the playhead's place.
    void takePlaces(const SongSettings& song);

private:
    void takeParameters(const SongSettings& song);

    Processor& processor_;
    std::optional<SongSettings> awaited_;
    bool wasMissing_ = false; ///< the file is the session's own, found again in another folder
    double clipTempoAtOpen_ = 0;
};

} // namespace lapse::plugin
