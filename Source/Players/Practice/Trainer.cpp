#include "Players/Practice/Trainer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::players {

int Training::lastStep() const {
    constexpr double rounding = 1e-6;
    return static_cast<int>(std::ceil(std::abs(toSpeed - fromSpeed) / stepSpeed - rounding));
}

double Training::speedAt(int step) const {
    return step >= lastStep() ? toSpeed : fromSpeed + std::copysign(step * stepSpeed, toSpeed - fromSpeed);
}

void Trainer::follow(const Training& training, std::int64_t endedPasses) {
    const std::int32_t skipped = training.skippedSteps - std::exchange(skippedSteps_, training.skippedSteps);
    if (!std::exchange(wasOn_, training.on) || !training.on) {
        restart();
        return;
    }
    if (training.pauses)
        return;
    progress_.pass += static_cast<std::int32_t>(endedPasses);
    if (skipped != 0)
        progress_ = {progress_.step + skipped, 0};
    else if (endedPasses > 0 && progress_.pass >= training.passesPerStep &&
             progress_.step < training.lastStep())
        progress_ = {progress_.step + 1, 0};
    progress_.step = std::clamp(progress_.step, 0, training.lastStep());
}

} // namespace lapse::players
