#pragma once

#include <cstdint>

namespace lapse::players {

/// Speeds from one to another, up or down, with some passes of the loop at each.
struct Training {
    bool on = false;
    bool pauses = false; ///< it keeps its place, and sets no speed
    double fromSpeed = 0.6, toSpeed = 1, stepSpeed = 0.05;
    int passesPerStep = 2;
    std::int32_t skippedSteps = 0; ///< a running total: a change moves the trainer on or back by as much

    /// The last step may be a short one.
    [[nodiscard]] int lastStep() const;
    [[nodiscard]] double speedAt(int step) const;
};

/// Both count from 0. At the last step the passes go on counting.
struct alignas(8) TrainerProgress {
    std::int32_t step = 0, pass = 0;

    bool operator==(const TrainerProgress&) const = default;
};

/// Counts the passes of a loop.
class Trainer {
public:
    void restart() { progress_ = {}; }

    /// Takes the settings as they are now, and how many passes have ended since the last call.
    void follow(const Training& training, std::int64_t endedPasses);

    [[nodiscard]] TrainerProgress progress() const { return progress_; }

private:
    TrainerProgress progress_;
    std::int32_t skippedSteps_ = 0;
    bool wasOn_ = false;
};

} // namespace lapse::players
