#include "Players/Player.h"

#include "Engine/Playback/NoDenormals.h"

#include <stdexcept>

namespace lapse::players {
namespace {

constexpr double leastHistorySeconds = 8;

} // namespace

Player::Player(double sampleRateHz, int channels, Quality quality, Meters& meters)
    : meters_(meters), limiter_(sampleRateHz) {
    if (channels > maxChannels)
        throw std::invalid_argument("only mono and stereo can be played");
    engine::Setup setup{sampleRateHz, channels, quality, std::nullopt, historySeconds};
    setup.startsSilent = true;
    setup.voices = engine::mostVoices;
    setup.reservedSeconds = historySeconds - leastHistorySeconds - readyAheadSeconds;
    liveStretcher_.prepare(setup);
    setup.historySeconds = setup.reservedSeconds = 0;
    reverseStretcher_.prepare(setup);
    clipStretcher_.prepare(setup);

    const int latency = engine::latencySamples(setup);
    setup_ = {sampleRateHz, channels, latency, engine::preRollSamples(setup),
              engine::windowReachSamples(setup)};

    constexpr double rampSeconds = 0.02;
    rampSamples_ = static_cast<int>(rampSeconds * sampleRateHz);
    timeline_.prepare(sampleRateHz, 2 * latency);
    for (int channel = 0; channel < channels; ++channel)
        dryDelay_[channel].resize(latency);
    reverseHead_.prepare(setup_);
    reverseStretcher_.setProbe(&meters.snr);
    liveStretcher_.setProbe(&meters.snr);
    clipStretcher_.setProbe(&meters.snr);
    reset();
}

void Player::reset() {
    if (inputSample_ > 0) {
        liveStretcher_.reset();
        reverseStretcher_.reset();
        clipStretcher_.reset();
    }
    clock_.reset(setup_.sampleRateHz);
    timeline_.reset();
    liveHead_.reset(setup_);
    reverseHead_.reset();
    clipHead_.reset(setup_);
    direct_ = dry_ = live_ = reverse_ = clip_ = {};
    limiter_.reset();
    inputSample_ = 0;
}

void Player::clearDry() {
    for (std::vector<float>& delay : dryDelay_)
        std::ranges::fill(delay, 0.0F);
}

void Player::process(float* const* audio, int samples, const Controls& controls, const Transport& transport,
                     const Clip* clip) {
    if (samples <= 0)
        return;
    const engine::NoDenormals noDenormals;
    meters_.snr.setFormat(setup_.sampleRateHz, setup_.channels);
    raisePeaks(meters_.inputPeak, audio, samples);
    clipHead_.setClip(clip);
    const ClockReading clock = clock_.read(inputSample_, transport, controls);
    timeline_.follow(inputSample_, controls);

    for (int done = 0; done < samples;) {
        const auto intoTick = static_cast<int>(inputSample_ % tickSamples);
        if (intoTick == 0)
            beginTick({controls, clock.after(done, setup_.sampleRateHz), clip != nullptr ? clip->serial : 0});
        const int count = std::min(samples - done, tickSamples - intoTick);
        const std::array<float*, maxChannels> part{audio[0] + done, audio[setup_.channels - 1] + done};
        processWithinTick(part.data(), count);
        done += count;
        inputSample_ += count;
    }
    show(audio, samples, clock.transport);
}

void Player::commitHistory() {
    liveStretcher_.commitHistory(wantedHistorySamples_ +
                                 std::llround(readyAheadSeconds * setup_.sampleRateHz));
    reverseHead_.commitHistory();
}

Player::Strip& Player::stripFor(const Controls& controls) {
    if (controls.source == Source::clip)
        return clip_;
    return controls.reverse ? reverse_ : live_;
}

void Player::beginTick(const Moment& moment) {
    timeline_.append(moment);

    // Enough for this cycle at any speed, and for a change to most others.
    const auto historySamples = static_cast<std::int64_t>(
        std::clamp(maxLiveSpeed * moment.clock.cycleSamples, leastHistorySeconds * setup_.sampleRateHz,
                   historySeconds * setup_.sampleRateHz));
    wantedHistorySamples_.store(historySamples, std::memory_order_relaxed);
    liveHead_.setHistory(static_cast<double>(liveStretcher_.keepHistory(historySamples)));
    reverseHead_.keepFor(moment.clock.cycleSamples, liveSpeed(moment.controls));

    // A source starts a whole latency before it is heard, which flushes what it was left holding.
    stripFor(moment.controls).untilSample = inputSample_ + 2 * setup_.latencySamples + rampSamples_;

    // Frames are made ahead of the output, so their tone is read ahead too.
    const auto heardSample = static_cast<double>(inputSample_ - setup_.latencySamples);
    const Controls& ahead = timeline_.controlsAt(heardSample + setup_.preRollSamples);
    for (engine::Stretcher* stretcher : {&liveStretcher_, &reverseStretcher_, &clipStretcher_}) {
        stretcher->setTone(ahead.tone);
        stretcher->setIsolation(ahead.isolation);
    }

    const Controls& heard = timeline_.controlsAt(heardSample);
    const float wetGain = heard.bypass ? 0 : heard.gain * heard.mix;
    const int overSamples = inputSample_ == 0 ? 0 : rampSamples_;
    const float alongGain = heard.source == Source::clip && !heard.bypass ? heard.inputGain : 0;
    direct_.aimAt(heard.inputIsDirect ? alongGain : 0, overSamples);
    dry_.aimAt(heard.bypass ? 1 : heard.gain * (1 - heard.mix) + (heard.inputIsDirect ? 0 : alongGain),
               overSamples);
    for (Strip* strip : {&live_, &reverse_, &clip_})
        strip->aimAt(strip == &stripFor(heard) ? wetGain : 0, overSamples);
    limiter_.setOn(heard.limiter && !heard.bypass);
}

void Player::processWithinTick(float* const* audio, int samples) {
    liveStretcher_.record(audio, samples);
    reverseHead_.listen(audio, samples);
    delayDry(audio, samples);
    for (int channel = 0; channel < setup_.channels; ++channel)
        std::fill_n(audio[channel], samples, 0.0F);
    direct_.addTo(audio, setup_.channels, samples);
    dry_.addTo(audio, setup_.channels, samples);

    const std::int64_t tickStart = inputSample_ - inputSample_ % tickSamples;
    const auto play = [&](engine::Stretcher& stretcher, auto& head, Strip& strip) {
        if (tickStart >= strip.untilSample) {
            head.skip(samples);
            return;
        }
        const std::array<float*, maxChannels> output{strip.samples[0].data(), strip.samples[1].data()};
        stretcher.render(head, output.data(), samples);
        if (&strip == &clip_)
            for (float* const channel : std::span(output).first(setup_.channels))
                clipHead_.countIn().addTo(std::span(channel, samples), stretcher.renderedSamples() - samples);
        strip.addTo(audio, setup_.channels, samples);
    };
    play(liveStretcher_, liveHead_, live_);
    play(reverseStretcher_, reverseHead_, reverse_);
    play(clipStretcher_, clipHead_, clip_);
    limiter_.process(audio, setup_.channels, samples);
}

void Player::delayDry(const float* const* audio, int samples) {
    for (int channel = 0; channel < setup_.channels; ++channel) {
        int slot = drySlot_;
        for (int index = 0; index < samples; ++index) {
            const float sample = std::isfinite(audio[channel][index]) ? audio[channel][index] : 0;
            direct_.samples[channel][index] = sample;
            dry_.samples[channel][index] = dryDelay_[channel][slot];
            dryDelay_[channel][slot] = sample;
            slot = slot + 1 == setup_.latencySamples ? 0 : slot + 1;
        }
    }
    drySlot_ = (drySlot_ + samples) % setup_.latencySamples;
}

void Player::raisePeaks(Peaks& peaks, const float* const* audio, int samples) const {
    for (int channel = 0; channel < maxChannels; ++channel) {
        float peak = peaks[channel].load(std::memory_order_relaxed);
        for (const float sample : std::span(audio[std::min(channel, setup_.channels - 1)], samples))
            peak = std::max(peak, std::abs(sample));
        // An infinite input would hold the meter up for ever.
        constexpr float highestPeak = 100;
        peaks[channel].store(std::min(peak, highestPeak), std::memory_order_relaxed);
    }
}

void Player::show(const float* const* audio, int samples, const Transport& transport) {
    constexpr auto relaxed = std::memory_order_relaxed;
    raisePeaks(meters_.outputPeak, audio, samples);
    const ClockReading heard = timeline_.at(static_cast<double>(inputSample_ - setup_.latencySamples)).clock;
    meters_.hostBeatsPerMinute.store(transport.beatsPerMinute, relaxed);
    meters_.hostPlaying.store(transport.playing, relaxed);
    meters_.cyclePhase.store(heard.cycles - std::floor(heard.cycles), relaxed);
    meters_.cycleSeconds.store(heard.cycleSamples / setup_.sampleRateHz, relaxed);
    meters_.lagSeconds.store(liveHead_.lagSeconds(), relaxed);
    if (const std::optional<std::uint32_t> seeks = clipHead_.followedSeeks();
        seeks && inputSample_ < clip_.untilSample) {
        meters_.playheadSeconds.store(clipHead_.playheadSeconds(), relaxed);
        meters_.playheadSeeks.store(*seeks, std::memory_order_release);
        meters_.trainer.store(clipHead_.trainerProgress(), relaxed);
    }
}

void Player::Strip::aimAt(float target, int overSamples) {
    if (target == targetGain)
        return;
    targetGain = target;
    rampSamples = overSamples;
    if (overSamples == 0)
        gain = target;
    else
        gainStep = (target - gain) / static_cast<float>(overSamples);
}

void Player::Strip::addTo(float* const* audio, int channels, int count) {
    int index = 0;
    for (; index < count && rampSamples > 0; ++index) {
        gain = targetGain - gainStep * static_cast<float>(--rampSamples);
        for (int channel = 0; channel < channels; ++channel)
            audio[channel][index] += gain * samples[channel][index];
    }
    const float steadyGain = gain;
    for (int channel = 0; channel < channels && steadyGain != 0; ++channel)
        for (int steady = index; steady < count; ++steady)
            audio[channel][steady] += steadyGain * samples[channel][steady];
}

} // namespace lapse::players
