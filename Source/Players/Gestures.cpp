#include "Players/Gestures.h"

#include <algorithm>

namespace lapse::players {

void Gestures::prepare(double sampleRateHz, int spanSamples) {
    sampleRateHz_ = sampleRateHz;
    ring_.assign(spanSamples + 1, {});
    reset();
}

double Gestures::Gesture::bendSemitonesAt(double inputSample) const {
    const double fromSample = std::max(inputSample, static_cast<double>(firstSample));
    return bendSemitones - semitonesPerSample * std::max(0.0, glideEndSample - fromSample);
}

void Gestures::follow(std::int64_t inputSample, const Controls& controls) {
    Gesture next = count_ > 0 ? at(count_ - 1) : Gesture{.bendSemitones = controls.bendSemitones};
    if (count_ > 0 && next.bendSemitones == controls.bendSemitones && next.keys == controls.keys)
        return;
    if (next.bendSemitones != controls.bendSemitones) {
        const auto now = static_cast<double>(inputSample);
        const double glideSamples = std::max(1.0, controls.bendSeconds * sampleRateHz_);
        next.semitonesPerSample = (controls.bendSemitones - next.bendSemitonesAt(now)) / glideSamples;
        next.bendSemitones = controls.bendSemitones;
        next.glideEndSample = now + glideSamples;
    }
    next.firstSample = inputSample;
    next.keys = controls.keys;
    ring_[count_++ % std::ssize(ring_)] = next;
}

void Gestures::recall(double inputSample, Controls& controls) const {
    if (count_ == 0)
        return;
    std::int64_t first = std::max<std::int64_t>(0, count_ - std::ssize(ring_));
    for (std::int64_t step = count_ - first; step > 1; step -= step / 2) {
        const std::int64_t middle = first + step / 2;
        if (static_cast<double>(at(middle).firstSample) <= inputSample)
            first = middle;
    }
    controls.bendSemitones = at(first).bendSemitonesAt(inputSample);
    controls.keys = at(first).keys;
}

} // namespace lapse::players
