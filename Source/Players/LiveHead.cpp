#include "Players/LiveHead.h"

#include <algorithm>
#include <cmath>

namespace lapse::players {

void LiveHead::reset(const HeadSetup& setup) {
    setup_ = setup;
    clock_ = {};
    cycle_.reset();
    frozenSample_.reset();
    startSample_ = presentSample_ = lagSamples_ = 0;
    historySamples_ = historySeconds * setup.sampleRateHz;
    speed_ = 1;
    take_ = 0;
}

void LiveHead::skip(int samples) {
    clock_.skippedSamples += samples;
    cycle_.reset();
    frozenSample_.reset();
}

engine::Cue LiveHead::cueAt(double outputSample) {
    const double present = clock_.presentAt(outputSample, setup_);
    const Controls& controls = timeline_.controlsAt(present);
    const double speed = liveSpeed(controls);

    // The cycle runs on under a freeze, so that the release is in time.
    move(present, speed, timeline_.at(std::max(0.0, present + setup_.preRollSamples)).clock);
    const double tapeSample = present - lagSamples_;
    if (controls.freeze && !frozenSample_)
        frozenSample_ = std::round(tapeSample);
    if (!controls.freeze && frozenSample_) {
        frozenSample_.reset();
        ++take_;
    }
    if (frozenSample_)
        return timeline_.voiced({.tapeSample = *frozenSample_, .speed = 0, .take = take_}, present, speed);
    return timeline_.voiced({.tapeSample = tapeSample, .speed = lagSamples_ > 0 ? speed : 1, .take = take_},
                            present, speed);
}

void LiveHead::move(double presentSample, double speed, const ClockReading& ahead) {
    const double aheadSample = std::max(0.0, presentSample + setup_.preRollSamples);
    const double cycle = std::floor(ahead.cycles);
    const double beganSample = aheadSample - (ahead.cycles - cycle) * ahead.cycleSamples;
    const double remainingSamples = beganSample + ahead.cycleSamples - presentSample;
    const double catchUpSamples = std::clamp((speed - 1) * remainingSamples, 0.0, historySamples_);

    const bool resumed = !cycle_;
    if (!resumed) {
        const double movingSince = speed_ < 1 ? std::max(presentSample_, startSample_) : presentSample_;
        lagSamples_ += (1 - speed_) * std::max(0.0, presentSample - movingSince);
    }
    if (resumed || cycle > *cycle_) {
        // What lies before a break on the tape is from another place in the song.
        startSample_ = std::max(beganSample, ahead.breakSample);
        const double behindSamples = (1 - speed) * std::max(0.0, presentSample - startSample_);
        jumpTo(speed < 1 ? std::min(behindSamples, historySamples_) : catchUpSamples);
        take_ += resumed ? 1 : 0;
        cycle_ = cycle;
    } else if (speed == 1 || lagSamples_ > historySamples_) {
        jumpTo(0);
    } else if (lagSamples_ <= 0) {
        // The speed has risen in mid-cycle. Unless the cycle is all but over, drop back and run in again.
        lagSamples_ = 0;
        if (remainingSamples > 4 * setup_.preRollSamples)
            jumpTo(catchUpSamples);
    }
    presentSample_ = presentSample;
    speed_ = speed;
}

void LiveHead::jumpTo(double lagSamples) {
    if (lagSamples != lagSamples_ && !frozenSample_)
        ++take_;
    lagSamples_ = lagSamples;
}

std::int64_t LiveHead::provideTape(std::int64_t outputSample, std::int64_t /*wantedSamples*/) {
    return outputSample + clock_.skippedSamples + 1;
}

double LiveHead::lagSeconds() const {
    return (frozenSample_ ? presentSample_ - *frozenSample_ : lagSamples_) / setup_.sampleRateHz;
}

} // namespace lapse::players
