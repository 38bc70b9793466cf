#include "Engine/Players/ClipHead.h"

namespace lapse::players {

void ClipHead::reset(const HeadSetup& setup) {
    setup_ = setup;
    clock_ = {};
    clip_ = nullptr;
    order_.reset();
    feed_ = {};
    feedTapeSample_ = 0;
    tapeSample_ = presentSample_ = 0;
    speed_ = 1;
    lockedBeats_.reset();
    take_ = 0;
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
    return {.plays = hostPlays || (heard && controls.playing),
            .hostJumpSample = hostPlays ? std::optional(moment.clock.jumpSample) : std::nullopt,
            .seeks = controls.seeks,
            .clipSerial = loaded ? std::optional(clip_->serial) : std::nullopt,
            .loop = controls.loop};
}

engine::Cue ClipHead::cueAt(double outputSample) {
    const double present = clock_.presentAt(outputSample, setup_);
    const Moment now = timeline_.at(present);
    const double speed = clipSpeed(now.controls, now.clock.transport.beatsPerMinute);
    advance(present, now, now.controls.freeze ? 0 : speed);

    const double aheadSample = present + setup_.preRollSamples;
    const Moment ahead = timeline_.at(std::max(0.0, aheadSample));
    Order order = orderAt(ahead);
    order.plays = order.plays && aheadSample >= 0;
    if (order != order_) {
        splice(order, ahead, aheadSample);
        // One frame in motion shows the stretcher what to freeze.
        return {tapeSample_, speed, now.controls.pitchSemitones, take_};
    }
    return {tapeSample_, speed_, now.controls.pitchSemitones, take_};
}

void ClipHead::advance(double presentSample, const Moment& now, double speed) {
    // Counting the host's beats, not summing speeds, leaves no drift after tempo changes.
    const Transport& host = now.clock.transport;
    const double clipTempo = now.controls.clip.beatsPerMinute;
    const bool locked = now.controls.clip.followTempo && speed == host.beatsPerMinute / clipTempo &&
                        host.playing && order_ && order_->hostJumpSample == now.clock.jumpSample;
    if (locked && lockedBeats_)
        tapeSample_ += std::max(0.0, host.beats - *lockedBeats_) * 60 / clipTempo * setup_.sampleRateHz;
    else if (order_ && order_->plays && speed > 0)
        tapeSample_ += speed_ * std::min<double>(presentSample - presentSample_, setup_.latencySamples);
    lockedBeats_ = locked ? std::optional(host.beats) : std::nullopt;
    presentSample_ = presentSample;
    speed_ = speed;
}

void ClipHead::splice(const Order& order, const Moment& ahead, double aheadSample) {
    const Transport& host = ahead.clock.transport;
    const double speed = clipSpeed(ahead.controls, host.beatsPerMinute);
    const bool sought = !order_ || order.seeks != order_->seeks || order.clipSerial != order_->clipSerial;
    const bool hostLeads =
        order.hostJumpSample && (!order_ || order.hostJumpSample != order_->hostJumpSample ||
                                 order.clipSerial != order_->clipSerial || !order_->plays);
    // How long from this cue until the new start is heard. A frozen head must stand on it.
    double waitSamples = setup_.preRollSamples;
    auto startSample = static_cast<double>(playheadSample());
    if (hostLeads) {
        // Go back to the host's jump if that was since the last cue, so that its first attack is played.
        const double sinceJump = aheadSample - *order.hostJumpSample;
        const double backSamples = sinceJump < 2 * setup_.preRollSamples ? std::max(0.0, sinceJump) : 0;
        const double seconds = ahead.controls.clip.followTempo
                                   ? host.beats * 60 / ahead.controls.clip.beatsPerMinute
                                   : host.seconds * speed;
        startSample = static_cast<double>(clip_->rangeOf(order.loop).start) + seconds * setup_.sampleRateHz -
                      backSamples * speed;
        waitSamples -= backSamples;
    } else if (sought) {
        startSample = ahead.controls.clip.seekSeconds * setup_.sampleRateHz;
    } else if (order.plays && order_->plays) {
        // Only the loop has changed: carry on from here without a gap.
        startSample += setup_.preRollSamples * speed;
    }
    feed_ = clip_ != nullptr ? ClipFeed(*clip_, order.loop, std::llround(startSample)) : ClipFeed();

    // No window of the new take may reach back into the old one.
    const std::int64_t clearSample = stretcher_.recordedSamples() + setup_.latencySamples / 2;
    const bool moves = order.plays && !ahead.controls.freeze;
    const double runUpSamples = moves ? std::round(waitSamples * speed) : 0;
    feedTapeSample_ = clearSample + std::llround(std::max(0.0, runUpSamples));
    tapeSample_ = static_cast<double>(feedTapeSample_) - runUpSamples;
    order_ = order;
    lockedBeats_.reset();
    ++take_;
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

std::int64_t ClipHead::playheadSample() const {
    return feed_.placeAt(std::max<std::int64_t>(0, std::llround(tapeSample_) - feedTapeSample_));
}

double ClipHead::playheadSeconds() const {
    return std::max(0.0, static_cast<double>(playheadSample()) / setup_.sampleRateHz);
}

} // namespace lapse::players
