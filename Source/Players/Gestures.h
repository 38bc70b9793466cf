#pragma once

#include "Players/Controls.h"

#include <vector>

namespace lapse::players {

/// The recent past of the bend and the keys, which unlike other controls change on their exact sample. The
/// bend glides in a straight line from where it is to each new value.
class Gestures {
public:
    /// Remembers `spanSamples`, even if something changes at each.
    void prepare(double sampleRateHz, int spanSamples);
    void reset() { count_ = 0; }

    /// Takes the controls from this sample of the input on. The first bend has no glide.
    void follow(std::int64_t inputSample, const Controls& controls);

    /// Puts the bend and the keys of that sample into `controls`.
    void recall(double inputSample, Controls& controls) const;

private:
    struct Gesture {
        std::int64_t firstSample = 0;
        double glideEndSample = 0;
        double bendSemitones = 0, semitonesPerSample = 0;
        Keys keys{};

        [[nodiscard]] double bendSemitonesAt(double inputSample) const;
    };

    [[nodiscard]] const Gesture& at(std::int64_t index) const { return ring_[index % std::ssize(ring_)]; }

    double sampleRateHz_ = 0;
    std::vector<Gesture> ring_;
    std::int64_t count_ = 0;
};

} // namespace lapse::players
