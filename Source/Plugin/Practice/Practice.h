#pragma once

#include "Players/Practice/Marks.h"
#include "Plugin/Practice/Action.h"

#include <atomic>
#include <mutex>

namespace lapse::plugin {

class Processor;

/// What a student does with the song that is open: playing it, its loops and markers, and the trainer. For
/// the message thread.
class Practice {
public:
    explicit Practice(Processor& processor) : processor_(processor) {}

    /// To be called many times a second. The loop that is playing notes its speed, and a clip that does not
    /// loop stops at its end.
    void keepUp();

    void togglePlay();

    /// A trainer that is turned on plays the loop from its start. Turned off, it leaves Speed where it got
    /// to.
    void toggleTrainer();
    void perform(Action action);

    /// Goes to a marker, or plays a loop at its own speed.
    void recall(std::size_t index);
    void rename(std::size_t index, const std::string& name);
    void remove(std::size_t index);

    /// Where the playhead is in the clip.
    [[nodiscard]] double placeSeconds() const;

    /// The trainer's speed, or the one that follows a tempo, or the knob's.
    [[nodiscard]] double heardSpeed() const;

    // These are for any thread but the audio thread.
    [[nodiscard]] players::Marks marks() const;
    void setMarks(players::Marks marks);

    /// For any thread.
    [[nodiscard]] std::int32_t skippedSteps() const { return skippedSteps_; }

private:
    /// The loop's ends if it is on, and else the clip's.
    [[nodiscard]] std::pair<double, double> playedSeconds() const;
    [[nodiscard]] double clipSeconds() const;
    void setSpeed(double speed);
    void stepSpeed(int direction);
    void stepLoop(int direction);
    void goBack(double bySeconds);
    void add(players::Mark mark);
    void stopAtEnd();

    Processor& processor_;
    mutable std::mutex mutex_;
    players::Marks marks_;
    std::atomic<std::int32_t> skippedSteps_ = 0;
    bool pastEnd_ = false, wasPlaying_ = false;
};

} // namespace lapse::plugin
