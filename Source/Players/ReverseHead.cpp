#include "Players/ReverseHead.h"

#include <algorithm>
#include <cmath>

namespace lapse::players {
namespace {

// Covers the latency, and how far ahead of the head the tape is recorded.
constexpr double spareSeconds = 1;

constexpr double leastSeconds = 4;

} // namespace

void ReverseHead::prepare(const HeadSetup& setup) {
    setup_ = setup;
    input_.prepare(setup.channels, tickSamples, ticksIn(historySeconds + spareSeconds), {},
                   ticksIn(historySeconds - leastSeconds - readyAheadSeconds));
}

std::int64_t ReverseHead::ticksIn(double seconds) const {
    return std::llround(seconds * setup_.sampleRateHz / tickSamples);
}

void ReverseHead::reset() {
    input_.reset();
    clock_ = {};
    cycle_.reset();
    frozen_ = false;
    intoTickSamples_ = 0;
    presentSample_ = tapeSample_ = 0;
    feedTapeSample_ = feedInputSample_ = 0;
    take_ = 0;
}

void ReverseHead::listen(const float* const* input, int samples) {
    for (int channel = 0; channel < setup_.channels; ++channel)
        std::copy_n(input[channel], samples, input_.nextFrame(channel) + intoTickSamples_);
    intoTickSamples_ = (intoTickSamples_ + samples) % tickSamples;
    if (intoTickSamples_ == 0)
        input_.push(0);
}

void ReverseHead::keepFor(double cycleSamples, double speed) {
    const double spareSamples = spareSeconds * setup_.sampleRateHz;
    const double wantedSamples =
        std::clamp((1 + std::max(1.0, speed)) * cycleSamples, leastSeconds * setup_.sampleRateHz,
                   historySeconds * setup_.sampleRateHz);
    const std::int64_t ticks = std::llround((wantedSamples + spareSamples) / tickSamples) + 1;
    wantedTicks_.store(ticks, std::memory_order_relaxed);
    historySamples_ = static_cast<double>(input_.keep(ticks) * tickSamples) - spareSamples;
}

void ReverseHead::commitHistory() {
    input_.commit(wantedTicks_ + ticksIn(readyAheadSeconds));
}

void ReverseHead::skip(int samples) {
    clock_.skippedSamples += samples;
    cycle_.reset();
}

engine::Cue ReverseHead::cueAt(double outputSample) {
    const double present = clock_.presentAt(outputSample, setup_);
    const Moment now = timeline_.at(std::max(0.0, present));
    const double speed = liveSpeed(now.controls), cycle = std::floor(now.clock.cycles);
    const bool frozen = now.controls.freeze;

    if (!frozen)
        tapeSample_ += speed_ * (present - presentSample_);
    const double placeSample = static_cast<double>(feedInputSample_ + feedTapeSample_) - tapeSample_;
    // A reversed sound ends with its attack, so unlike a forward head this one does not jump early.
    if (!cycle_ || (!frozen && (frozen_ || cycle > *cycle_))) {
        const double intoCycleSamples = std::clamp((now.clock.cycles - cycle) * now.clock.cycleSamples, 0.0,
                                                   std::max(0.0, present - now.clock.breakSample));
        const double lagSamples = (1 + speed) * intoCycleSamples;
        splice(lagSamples < historySamples_ ? present - lagSamples : present);
        cycle_ = cycle;
    } else if (!frozen && present - placeSample > historySamples_) {
        splice(present);
    }
    presentSample_ = present;
    speed_ = speed;
    frozen_ = frozen;
    return timeline_.voiced({.tapeSample = tapeSample_, .speed = frozen ? 0 : speed, .take = take_}, present,
                            speed);
}

void ReverseHead::splice(double inputSample) {
    // The first windows also hear the input that came later, as far as whole ticks of it have arrived.
    const std::int64_t arrivedSamples =
        (stretcher_.renderedSamples() + clock_.skippedSamples) / tickSamples * tickSamples;
    feedInputSample_ =
        std::min<std::int64_t>(arrivedSamples, std::llround(inputSample) + setup_.windowReachSamples);
    // No window of the new take may reach back into the old one.
    feedTapeSample_ = stretcher_.recordedSamples() + setup_.windowReachSamples;
    tapeSample_ = static_cast<double>(feedTapeSample_ + feedInputSample_) - inputSample;
    ++take_;
}

float ReverseHead::sampleAt(int channel, std::int64_t tapeSample) const {
    const std::int64_t offset = tapeSample - feedTapeSample_, inputSample = feedInputSample_ - 1 - offset;
    if (offset < 0 || inputSample < 0)
        return 0;
    // The ring counts its slots from -1.
    const float sample = input_.frame(channel, inputSample / tickSamples - 1)[inputSample % tickSamples];
    return sample * std::min(1.0F, static_cast<float>(offset) / tickSamples);
}

std::int64_t ReverseHead::provideTape(std::int64_t /*outputSample*/, std::int64_t wantedSamples) {
    const std::array<const float*, maxChannels> channels{chunk_[0].data(), chunk_[1].data()};
    while (stretcher_.recordedSamples() < wantedSamples) {
        const std::int64_t firstSample = stretcher_.recordedSamples();
        for (int channel = 0; channel < setup_.channels; ++channel)
            for (int index = 0; index < tickSamples; ++index)
                chunk_[channel][index] = sampleAt(channel, firstSample + index);
        stretcher_.record(channels.data(), tickSamples);
    }
    return wantedSamples;
}

} // namespace lapse::players
