#pragma once

#include "Formats/System/Errors.h"
#include "Plugin/Clips/Recording.h"
#include "Plugin/Notice.h"

#include <juce_core/juce_core.h>

#include <atomic>
#include <optional>
#include <thread>

namespace lapse::plugin {

inline constexpr const char* exportFilePatterns = "*.wav;*.aiff;*.caf;*.flac;*.ogg;*.opus;*.mp3;*.m4a";

struct ExportJob {
    std::shared_ptr<const Recording> clip;
    juce::File clipFile; ///< is never written over
    juce::File target;
    players::Controls controls;
    double speed = 1;
    Quality quality = Quality::studio;
    std::optional<int> bitrateKbps; ///< for a lossy format, in place of its usual quality
};

/// Renders a clip, or its loop, on a thread of its own, in the format of the target's extension. The target
/// is replaced only by a whole file. The outcome goes to the notice.
class Exporter {
public:
    explicit Exporter(Notice& notice) : notice_(notice) {}
    ~Exporter() { cancel(); }

    /// Cancels an export that is still running.
    void start(ExportJob job);

    /// Returns once the work has stopped and its file is gone.
    void cancel();

    /// Empty while nothing is being exported.
    [[nodiscard]] std::optional<double> doneShare() const;

private:
    /// Returns what the user should know. Throws formats::Interrupted if cancelled, or the cause of a
    /// failure.
    formats::Warnings render(const ExportJob& job);

    Notice& notice_;
    std::atomic<bool> running_ = false, cancelled_ = false;
    std::atomic<double> doneShare_ = 0;
    std::thread worker_;
};

} // namespace lapse::plugin
