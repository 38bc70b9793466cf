#include "Players/HostClock.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace lapse::players {
namespace {

// Hosts round their positions, some to a tick of 1/960 beat.
constexpr double hostJitterSeconds = 0.003;

Transport believable(const Transport& host) {
    const auto within = [](double value, double low, double high) { return value >= low && value <= high; };
    const bool sound = (host.beatsPerMinute == 0 || within(host.beatsPerMinute, 1, 2000)) &&
                       within(host.beats, -1e9, 1e9) && within(host.seconds, -1e9, 1e9) &&
                       within(host.barStartBeats, -1e9, 1e9) && within(host.beatsPerBar, 1.0 / 16, 1024);
    return sound ? host : Transport{};
}

double cycleBeats(Cycle cycle, const Transport& transport) {
    constexpr std::array lengths{0.25, 0.5, 1.0, 2.0, 1.0, 2.0, 4.0};
    return lengths[static_cast<std::size_t>(cycle)] * (cycle >= Cycle::bar ? transport.beatsPerBar : 1);
}

double hostCycles(Cycle cycle, const Transport& transport) {
    // After a change of metre the bar lines are no longer at multiples of the bar's length.
    const double offGridBeats =
        cycle >= Cycle::bar ? std::remainder(transport.barStartBeats, transport.beatsPerBar) : 0;
    return (transport.beats - offGridBeats) / cycleBeats(cycle, transport);
}

} // namespace

ClockReading ClockReading::after(double samples, double sampleRateHz) const {
    ClockReading later = *this;
    later.samplesSinceAnchor += samples;
    later.cycles = anchorCycles + later.samplesSinceAnchor / cycleSamples;
    later.transport = transport.after(samples / sampleRateHz);
    return later;
}

void HostClock::reset(double sampleRateHz) {
    sampleRateHz_ = sampleRateHz;
    lastSample_ = -1;
    last_ = {};
}

ClockReading HostClock::read(std::int64_t inputSample, const Transport& host, const Controls& controls) {
    const bool first = lastSample_ < 0;
    const double elapsedSamples = first ? 0 : static_cast<double>(inputSample - lastSample_);
    const ClockReading expected = last_.after(elapsedSamples, sampleRateHz_);

    ClockReading now = expected;
    const Transport& transport = now.transport = believable(host);
    const bool synced = transport.beatsPerMinute > 0 && controls.cycle != Cycle::seconds;
    const double beatSamples =
        transport.beatsPerMinute > 0 ? 60 * sampleRateHz_ / transport.beatsPerMinute : 0;
    now.cycleSamples =
        synced ? cycleBeats(controls.cycle, transport) * beatSamples : controls.cycleSeconds * sampleRateHz_;

    if (transport.playing) {
        // The tempo may have changed anywhere in the last block, which moves the position without a jump.
        const double tempoChange =
            beatSamples > 0 ? std::abs(1 - last_.transport.beatsPerMinute / transport.beatsPerMinute) : 0;
        const double slackSamples = hostJitterSeconds * sampleRateHz_ + elapsedSamples * tempoChange;
        const double offSamples = beatSamples > 0
                                      ? (transport.beats - expected.transport.beats) * beatSamples
                                      : (transport.seconds - expected.transport.seconds) * sampleRateHz_;
        const bool started = !last_.transport.playing;
        if (started || std::abs(offSamples) > slackSamples)
            now.jumpSample = static_cast<double>(inputSample);

        const double cycles = synced ? hostCycles(controls.cycle, transport)
                                     : (started ? transport.seconds / controls.cycleSeconds : now.cycles);
        const double driftCycles = std::remainder(cycles - now.cycles, 1.0);
        // So may the metre, after which the cycle runs at another rate.
        const double metreChange = std::abs(1 - transport.beatsPerBar / last_.transport.beatsPerBar);
        if (started ||
            std::abs(driftCycles) * now.cycleSamples > slackSamples + elapsedSamples * metreChange) {
            now.cycles = std::floor(now.cycles) + 1 + (cycles - std::floor(cycles));
            now.breakSample = static_cast<double>(inputSample);
        } else {
            now.cycles += driftCycles;
        }
    }
    if (now.cycles != expected.cycles || now.cycleSamples != expected.cycleSamples) {
        now.anchorCycles = now.cycles;
        now.samplesSinceAnchor = 0;
    }
    lastSample_ = inputSample;
    return last_ = now;
}

double clipSpeed(const Controls& controls, double hostBeatsPerMinute) {
    const bool follows = controls.clip.followTempo && hostBeatsPerMinute > 0;
    return std::clamp(follows ? hostBeatsPerMinute / controls.clip.beatsPerMinute : controls.speed,
                      minClipSpeed, maxClipSpeed);
}

} // namespace lapse::players
