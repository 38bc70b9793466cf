#pragma once

#include "Plugin/Practice/SongSettings.h"
#include "Plugin/State.h"

#include <chrono>
#include <deque>

namespace lapse::plugin {

/// The part of a session that can be undone.
struct Settings {
    Values values;
    players::Loop loop;
    double targetBeatsPerMinute = 0;
    PresetLabel preset;
    players::Marks marks;
    std::optional<Values> setAside;

    bool operator==(const Settings&) const = default;
};

/// The steps that can be undone and redone. It outlasts a closed editor, and is for the message thread.
class History {
public:
    struct Step {
        Settings before, after;
    };

    /// Nudges in quick succession, as from a wheel or a held key, make one step.
    enum class Pace : std::uint8_t { once, nudge };

    void record(const Step& step, Pace pace) {
        if (step.before == step.after)
            return;
        undone_.clear();
        const auto now = std::chrono::steady_clock::now();
        const bool joins = pace == Pace::nudge && lastNudge_ && now - *lastNudge_ < std::chrono::seconds(1) &&
                           done_.back().after == step.before;
        if (joins)
            done_.back().after = step.after;
        else
            done_.push_back(step);
        if (done_.size() > mostSteps)
            done_.pop_front();
        lastNudge_ = pace == Pace::nudge ? std::optional(now) : std::nullopt;
    }

    [[nodiscard]] bool canUndo() const { return !done_.empty(); }
    [[nodiscard]] bool canRedo() const { return !undone_.empty(); }
    std::optional<Step> undo() { return pass(done_, undone_); }
    std::optional<Step> redo() { return pass(undone_, done_); }

    /// Takes a song's settings out of every step, since they mean nothing for the next clip.
    void forgetClip() {
        lastNudge_.reset();
        for (std::deque<Step>* steps : {&done_, &undone_}) {
            for (Step& step : *steps) {
                step.after.loop = step.before.loop;
                step.after.marks = step.before.marks;
                step.after.values[Id::clipTempo] = step.before.values[Id::clipTempo];
                step.after.values = step.after.values.with(songIds, step.before.values);
            }
            std::erase_if(*steps, [](const Step& step) {
                return step.before == step.after || step.before.setAside != step.after.setAside;
            });
        }
    }

private:
    static constexpr std::size_t mostSteps = 200;

    std::optional<Step> pass(std::deque<Step>& from, std::deque<Step>& to) {
        if (from.empty())
            return std::nullopt;
        lastNudge_.reset();
        to.push_back(from.back());
        from.pop_back();
        return to.back();
    }

    std::deque<Step> done_, undone_;
    std::optional<std::chrono::steady_clock::time_point> lastNudge_; ///< set while the last step may grow
};

} // namespace lapse::plugin
