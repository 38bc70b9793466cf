#include "Players/ClipHead.h"

namespace lapse::players {

void ClipHead::reset(const HeadSetup& setup) {
    setup_ = setup;
    clock_ = {};
    clip_ = nullptr;
    order_.reset();
    feed_ = {};
    feedTapeSample_ = 0;
    startTapeSample_ = tapeSample_ = presentSample_ = 0;
    speed_ = 1;
    lockedBeats_.reset();
    take_ = 0;
    trainer_ = {};
    countIn_.reset(setup.sampleRateHz);
}

void ClipHead::setClip(const Clip* clip) {
    clip_ =
        clip != nullptr && clip->sampleRateHz == setup_.sampleRateHz && clip->samples() > 0 ? clip : nullptr;
}

ClipHead::Order ClipHead::orderAt(const Moment& moment) const {
    const ClipControls& controls = moment.controls.clip;
    // A new clip waits for its own loop and starting point to come down the timeline.
    const bool loaded = clip_ != nullptr && clip_->serial == moment.clipSerial;
    const bool heard = loaded && moment.controls.source == Source::clip;
    const bool hostPlays = heard && moment.clock.transport.playing;
    const int restBeats = controls.loop.on ? controls.gapBeats + (controls.countsIn ? CountIn::beats : 0) : 0;
    return {.plays = hostPlays || (heard && controls.playing),
            .hostJumpSample = hostPlays ? std::optional(moment.clock.jumpSample) : std::nullopt,
            .seeks = controls.seeks,
            .clipSerial = loaded ? std::optional(clip_->serial) : std::nullopt,
            .clipSamples = loaded ? clip_->samples() : 0,
            .loop = controls.loop,
            .reversed = moment.controls.reverse,
            .trains = controls.training.on,
            .restSamples = std::llround(restBeats * beatSamples(moment))};
}

double ClipHead::speedAt(const Moment& moment) const {
    const Training& training = moment.controls.clip.training;
    return training.on && !training.pauses
               ? training.speedAt(trainer_.progress().step)
               : clipSpeed(moment.controls, moment.clock.transport.beatsPerMinute);
}

double ClipHead::beatSamples(const Moment& moment) const {
    return 60 / moment.controls.clip.beatsPerMinute * setup_.sampleRateHz;
}

engine::Cue ClipHead::cueAt(double outputSample) {
    const double present = clock_.presentAt(outputSample, setup_);
    const Moment now = timeline_.at(present);
    const double fromTapeSample = tapeSample_;
    advance(present, now);
    practise(fromTapeSample, outputSample, now);

    const double aheadSample = present + setup_.preRollSamples;
    const Moment ahead = timeline_.at(std::max(0.0, aheadSample));
    Order order = orderAt(ahead);
    order.plays = order.plays && aheadSample >= 0;
    if (order != order_ && !splice(order, ahead, aheadSample)) {
        // With nothing to play on, the head waits at the new place.
        order.plays = false;
        if (order != order_ && !(order_ && order_->plays && order_->clipSerial == order.clipSerial))
            splice(order, ahead, aheadSample);
    }
    foresee(order, ahead);
    return timeline_.voiced({.tapeSample = tapeSample_, .speed = speed_, .take = take_}, present,
                            speedAt(now));
}

void ClipHead::advance(double presentSample, const Moment& now) {
    const Transport& host = now.clock.transport;
    const double clipTempo = now.controls.clip.beatsPerMinute;
    const double elapsedSamples = std::min<double>(presentSample - presentSample_, setup_.latencySamples);
    const bool plays = order_ && order_->plays;
    presentSample_ = presentSample;
    if (plays && now.controls.freeze) {
        // The stretcher learns the pitch of what it is to hold from frames in motion.
        speed_ = tapeSample_ < startTapeSample_ ? 1 : 0;
        tapeSample_ += std::clamp(startTapeSample_ - tapeSample_, 0.0, elapsedSamples);
        lockedBeats_.reset();
        return;
    }

    // Counting the host's beats, not summing speeds, leaves no drift after tempo changes.
    const double speed = speedAt(now);
    const bool locked = now.controls.clip.followTempo && speed == host.beatsPerMinute / clipTempo &&
                        host.playing && plays && order_->hostJumpSample == now.clock.jumpSample;
    if (locked && lockedBeats_)
        tapeSample_ += std::max(0.0, host.beats - *lockedBeats_) * 60 / clipTempo * setup_.sampleRateHz;
    else if (plays)
        tapeSample_ += speed_ * elapsedSamples;
    // A change of tempo that is told late can step the beats back. The clip waits for them.
    lockedBeats_ =
        locked ? std::optional(std::max(host.beats, lockedBeats_.value_or(host.beats))) : std::nullopt;
    // The run-up to a jump was measured at the tempo that follows it.
    if (!plays || presentSample >= order_->hostJumpSample.value_or(presentSample))
        speed_ = speed;
}

void ClipHead::practise(double fromTapeSample, double outputSample, const Moment& now) {
    const double speedBefore = speedAt(now);
    trainer_.follow(now.controls.clip.training,
                    feed_.passesAt(feedOffsetAt(tapeSample_)) - feed_.passesAt(feedOffsetAt(fromTapeSample)));
    if (speed_ == speedBefore)
        speed_ = speedAt(now);

    const std::optional<std::int64_t> loopReturn = feed_.returnAfter(feedOffsetAt(fromTapeSample));
    const bool startsLater = fromTapeSample < startTapeSample_;
    if (!now.controls.clip.countsIn || speed_ == 0 || !(startsLater || loopReturn))
        return;
    const double entryTapeSample =
        startsLater ? startTapeSample_ : static_cast<double>(feedTapeSample_ + loopReturn.value_or(0));
    for (int beat = 0; beat < CountIn::beats; ++beat) {
        const double beatTapeSample = entryTapeSample - (CountIn::beats - beat) * beatSamples(now);
        if (fromTapeSample <= beatTapeSample && beatTapeSample < tapeSample_)
            countIn_.click(beat, std::llround(outputSample - (tapeSample_ - beatTapeSample) / speed_));
    }
}

double ClipHead::hostSamplesAt(const Moment& moment) const {
    const Transport& host = moment.clock.transport;
    const ClipControls& controls = moment.controls.clip;
    const bool follows = controls.followTempo && host.beatsPerMinute > 0;
    return (follows ? host.beats * 60 / controls.beatsPerMinute : host.seconds * speedAt(moment)) *
           setup_.sampleRateHz;
}

void ClipHead::foresee(const Order& order, const Moment& ahead) const {
    if (!order.clipSerial)
        return;
    const SampleRange loop = clip_->rangeOf(order.loop);
    const std::int64_t hostStart =
        clip_->rangeOf(order.loop, order.reversed).start + std::llround(std::max(0.0, hostSamplesAt(ahead)));
    clip_->expect(Clip::Place::head, playheadSample());
    clip_->expect(Clip::Place::loopStart, loop.start);
    clip_->expect(Clip::Place::loopEnd, loop.end);
    clip_->expect(Clip::Place::host,
                  ClipFeed(*clip_, order.loop, hostStart, order.reversed, order.restSamples).placeAt(0));
}

bool ClipHead::splice(const Order& order, const Moment& ahead, double aheadSample) {
    if (order_ && (order.loop != order_->loop || order.clipSerial != order_->clipSerial))
        trainer_.restart();
    const double speed = speedAt(ahead);
    const auto loopStartSample =
        static_cast<double>(clip_ != nullptr ? clip_->rangeOf(order.loop, order.reversed).start : 0);
    const bool startsTraining = order.trains && order_ && !order_->trains;
    const bool sought =
        !order_ || order.seeks != order_->seeks || order.clipSerial != order_->clipSerial || startsTraining;
    // A clip turns round where it is, unless it must stay on the host's beat.
    const bool turned = order_ && order.reversed != order_->reversed;
    const bool hostLeads =
        order.hostJumpSample && (!order_ || order.hostJumpSample != order_->hostJumpSample ||
                                 order.clipSerial != order_->clipSerial || !order_->plays ||
                                 (turned && ahead.controls.clip.followTempo));
    // Only the loop or the direction has changed.
    const bool carriesOn = !sought && order.plays && order_->plays && !ahead.controls.freeze &&
                           order.hostJumpSample == order_->hostJumpSample;
    // How long from this cue until the new start is heard.
    double waitSamples = setup_.preRollSamples;
    double startSample = travelOf(static_cast<double>(playheadSample()), order);
    if (turned)
        startSample = std::max(0.0, startSample);
    if (hostLeads) {
        // Go back to the host's jump if that was since the last cue, so that its first attack is played.
        const double sinceJump = aheadSample - *order.hostJumpSample;
        const double backSamples = sinceJump < 2 * setup_.preRollSamples ? std::max(0.0, sinceJump) : 0;
        const double intoLoopSamples = hostSamplesAt(ahead) - backSamples * speed;
        startSample = loopStartSample + std::max(0.0, intoLoopSamples);
        waitSamples -= backSamples;
        // In a count-in the clip waits for the start of the song.
        if (!ahead.controls.freeze)
            waitSamples += std::max(0.0, -intoLoopSamples) / speed;
    } else if (sought) {
        startSample = startsTraining ? loopStartSample
                                     : travelOf(ahead.controls.clip.seekSeconds * setup_.sampleRateHz, order);
    } else if (carriesOn) {
        // From where the old take is by the time that the crossfade is over.
        startSample += (turned ? -1 : 1) * setup_.preRollSamples * speed;
    }

    const bool frozen = order.plays && ahead.controls.freeze;
    const bool enters = !order_ || !order_->plays || (sought && std::abs(startSample - loopStartSample) < 1);
    if (ahead.controls.clip.countsIn && enters && !frozen && !hostLeads)
        waitSamples += CountIn::beats * beatSamples(ahead) / speed;
    const double runUpSpeed = frozen ? 1 : speed;
    const std::int64_t runUpSamples = order.plays ? std::llround(waitSamples * runUpSpeed) : 0;

    // A clip starts from silence. One that is frozen or carries on needs sound all through its first window.
    const bool soundsAtOnce = frozen || (carriesOn && waitSamples <= setup_.preRollSamples);
    const int windowSamples = setup_.windowReachSamples;
    const std::int64_t leadSamples = std::max<std::int64_t>(0, runUpSamples);
    const std::int64_t earlySamples =
        soundsAtOnce ? windowSamples + std::max<std::int64_t>(leadSamples, setup_.preRollSamples) : 0;
    const ClipFeed feed = clip_ != nullptr
                              ? ClipFeed(*clip_, order.loop, std::llround(startSample) - earlySamples,
                                         order.reversed, order.restSamples)
                              : ClipFeed();
    if (order.plays) {
        // A second in hand gives the pages after it time to come.
        const auto inHandSamples = earlySamples + std::llround(std::max(1.0, speed) * setup_.sampleRateHz);
        clip_->expect(Clip::Place::jump, feed.placeAt(0));
        if (!feed.isReady(*clip_, std::min<std::int64_t>(inHandSamples, Clip::leastReachSamples)))
            return false;
    }
    feed_ = feed;
    speed_ = runUpSpeed;

    // No window of the new take may reach back into the old one.
    feedTapeSample_ = stretcher_.recordedSamples() + windowSamples + (soundsAtOnce ? 0 : leadSamples);
    startTapeSample_ = static_cast<double>(feedTapeSample_ + earlySamples);
    tapeSample_ = startTapeSample_ - static_cast<double>(runUpSamples);
    order_ = order;
    lockedBeats_.reset();
    ++take_;
    return true;
}

std::int64_t ClipHead::provideTape(std::int64_t /*outputSample*/, std::int64_t wantedSamples) {
    const std::array<const float*, maxChannels> channels{chunk_[0].data(), chunk_[1].data()};
    const bool sounds = order_ && order_->plays && clip_ != nullptr;
    while (stretcher_.recordedSamples() < wantedSamples) {
        for (int channel = 0; channel < setup_.channels; ++channel) {
            if (sounds)
                feed_.read(*clip_, stretcher_.recordedSamples() - feedTapeSample_, channel, setup_.channels,
                           chunk_[channel]);
            else
                chunk_[channel].fill(0);
        }
        stretcher_.record(channels.data(), chunkSamples);
    }
    return wantedSamples;
}

double ClipHead::travelOf(double placeSample, const Order& order) const {
    return order.reversed && clip_ != nullptr ? static_cast<double>(clip_->samples()) - placeSample
                                              : placeSample;
}

std::int64_t ClipHead::feedOffsetAt(double tapeSample) const {
    return std::llround(std::max(tapeSample, startTapeSample_)) - feedTapeSample_;
}

double ClipHead::playheadSeconds() const {
    return std::max(0.0, static_cast<double>(playheadSample()) / setup_.sampleRateHz);
}

} // namespace lapse::players
