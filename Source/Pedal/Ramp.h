#pragma once

namespace lapse::pedal {

/// A value that moves to each new target in a straight line, a step at a time.
class Ramp {
public:
    void jumpTo(double target) {
        target_ = target;
        stepsLeft_ = 0;
    }

    /// With no steps it jumps. The target that it already has changes nothing.
    void aimAt(double target, int steps) {
        if (target == target_)
            return;
        step_ = steps > 0 ? (target - value()) / steps : 0;
        target_ = target;
        stepsLeft_ = steps;
    }

    /// Takes a step, and returns the new value.
    double next() {
        stepsLeft_ -= stepsLeft_ > 0 ? 1 : 0;
        return value();
    }

    [[nodiscard]] double value() const { return target_ - step_ * stepsLeft_; }

private:
    double target_ = 0, step_ = 0;
    int stepsLeft_ = 0;
};

} // namespace lapse::pedal
