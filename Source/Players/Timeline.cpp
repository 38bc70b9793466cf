#include "Players/Timeline.h"

#include <algorithm>
#include <cmath>

namespace lapse::players {

void Timeline::prepare(double sampleRateHz, int spanSamples) {
    sampleRateHz_ = sampleRateHz;
    ring_.assign(spanSamples / tickSamples + 2, {});
    gestures_.prepare(sampleRateHz, spanSamples);
    reset();
}

void Timeline::reset() {
    ticks_ = 0;
    gestures_.reset();
}

void Timeline::append(const Moment& moment) {
    ring_[ticks_++ % std::ssize(ring_)] = moment;
}

std::int64_t Timeline::tickAt(double inputSample) const {
    const auto tick = static_cast<std::int64_t>(std::floor(inputSample / tickSamples));
    return std::max({std::min(tick, ticks_ - 1), ticks_ - std::ssize(ring_), std::int64_t{0}});
}

Moment Timeline::at(double inputSample) const {
    Moment moment = ring_[tickAt(inputSample) % std::ssize(ring_)];
    // A lagging host tells of a jump as the input makes it, but of a change of tempo only a lag later.
    const double toldSample = inputSample + moment.clock.transport.lagSamples;
    const ClockReading told = clockAt(toldSample);
    const bool unbroken = told.jumpSample == moment.clock.jumpSample &&
                          told.breakSample == moment.clock.breakSample &&
                          told.transport.playing == moment.clock.transport.playing;
    moment.clock = unbroken ? told : clockAt(inputSample).after(toldSample - inputSample, sampleRateHz_);
    return moment;
}

ClockReading Timeline::clockAt(double inputSample) const {
    const std::int64_t tick = tickAt(inputSample);
    return ring_[tick % std::ssize(ring_)].clock.after(inputSample - static_cast<double>(tick * tickSamples),
                                                       sampleRateHz_);
}

const Controls& Timeline::controlsAt(double inputSample) const {
    return ring_[tickAt(inputSample) % std::ssize(ring_)].controls;
}

engine::Cue Timeline::voiced(engine::Cue cue, double inputSample, double speed) const {
    Controls controls = controlsAt(inputSample);
    gestures_.recall(inputSample, controls);
    cue.pitchSemitones = heardPitchSemitones(controls, speed);
    return engine::withVoices(cue, heardVoices(controls, speed));
}

} // namespace lapse::players
