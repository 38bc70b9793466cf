#pragma once

#include "Plugin/State.h"

#include <atomic>
#include <mutex>

namespace lapse::plugin {

class Processor;

/// The input and the clip each keep settings of their own, since a clip's speed would make a player late, and
/// a pedal's voices would spoil a song. A host's automation of Source swaps nothing. For the message thread.
class Sources {
public:
    struct Job {
        Values values{};
        PresetLabel preset{};
        double targetBeatsPerMinute = 0;
    };

    explicit Sources(Processor& processor) : processor_(processor) {}

    /// Notes the settings of the source that is heard, since a preset or the host may change it at any time.
    void keepUp();
    void switchTo(players::Source source);

    /// What the parameters are, or would be on a switch to that source.
    [[nodiscard]] Job jobOf(players::Source source) const;
    void setJobOf(players::Source source, const Job& job);

    // These are for any thread.
    [[nodiscard]] std::optional<Values> setAside() const;
    void restore(const std::optional<Values>& setAside);

    /// For the audio thread, before a footswitch moves Source. The next `keepUp` swaps the rest.
    void expectSwitch() { switchedByFoot_ = true; }

private:
    [[nodiscard]] players::Source heard() const;
    [[nodiscard]] Job present() const;
    [[nodiscard]] Job keptFor(players::Source source) const;
    void apply(const Job& job);

    Processor& processor_;
    mutable std::mutex mutex_;
    std::array<std::optional<Job>, 2> jobs_; ///< by source
    std::atomic<bool> switchedByFoot_ = false;
    std::atomic<players::Source> noted_ = players::Source::live;
};

} // namespace lapse::plugin
