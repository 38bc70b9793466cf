#include "Pedal/Pedal.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::pedal {
namespace {

constexpr double fadeSeconds = 0.02;

} // namespace

Pedal::Pedal(double sampleRateHz, int channels) : sampleRateHz_(sampleRateHz), channels_(channels) {
    for (const Quality quality : {Quality::live, Quality::balanced, Quality::studio, Quality::instant})
        paths_.emplace_back(StreamSettings{sampleRateHz, channels, quality});
    fadeSamples_ = static_cast<int>(fadeSeconds * sampleRateHz);
}

void Pedal::reset() {
    heard_ = coming_ = nullptr;
    samplesIntoTick_ = 0;
}

void Pedal::process(const float* const* input, float* const* output, std::int64_t samples,
                    const Controls& controls) {
    for (std::int64_t done = 0; done < samples;) {
        if (samplesIntoTick_ == 0)
            beginTick(controls);
        const auto count =
            static_cast<int>(std::min<std::int64_t>(samples - done, tickSamples - samplesIntoTick_));
        Piece audio{};
        for (int channel = 0; channel < channels_; ++channel)
            if (input[channel] != nullptr)
                std::copy_n(input[channel] + done, count, audio[channel].begin());
        processInPlace(audio, count);
        for (int channel = 0; channel < channels_; ++channel)
            if (output[channel] != nullptr)
                std::copy_n(audio[channel].begin(), count, output[channel] + done);
        done += count;
        samplesIntoTick_ = (samplesIntoTick_ + count) % tickSamples;
    }
}

void Pedal::beginTick(const Controls& controls) {
    if (heard_ == nullptr) {
        dryGain_.jumpTo(controls.dryGain());
        wetGain_.jumpTo(controls.wetGain());
        bendSemitones_.jumpTo(controls.bendSemitones());
    }
    dryGain_.aimAt(controls.dryGain(), fadeSamples_);
    wetGain_.aimAt(controls.wetGain(), fadeSamples_);
    bendSemitones_.aimAt(controls.bendSemitones(),
                         static_cast<int>(controls[Control::bendTime] * sampleRateHz_ / tickSamples));
    bendSemitones_.next();

    followQuality(controls.quality());
    for (Path* const path : {heard_, coming_})
        if (path != nullptr)
            path->follow(controls, bendSemitones_.value());
}

void Pedal::followQuality(Quality quality) {
    if (coming_ != nullptr && comingShare_.value() == 1)
        heard_ = std::exchange(coming_, nullptr);
    Path& wanted = paths_[static_cast<std::size_t>(quality)];
    // One change is finished before the next begins.
    if (coming_ != nullptr || &wanted == heard_)
        return;
    wanted.reset();
    (heard_ == nullptr ? heard_ : coming_) = &wanted;
    // To a shifter that starts in mid-note, the note is an attack. That passes unheard too.
    fillingSamples_ = wanted.latencySamples() + fadeSamples_;
    comingShare_.jumpTo(0);
    comingShare_.aimAt(1, fadeSamples_);
}

void Pedal::processInPlace(Piece& audio, int samples) {
    heard_->process(audio, samples);
    if (coming_ != nullptr)
        coming_->process(audio, samples);

    for (int index = 0; index < samples; ++index) {
        const double dryGain = dryGain_.next(), wetGain = wetGain_.next();
        if (coming_ != nullptr && fillingSamples_-- <= 0)
            comingShare_.next();
        for (int channel = 0; channel < channels_; ++channel) {
            const auto mixOf = [&](const Path& path) {
                return dryGain * path.dry[channel][index] + wetGain * path.wet[channel][index];
            };
            audio[channel][index] = static_cast<float>(
                coming_ == nullptr ? mixOf(*heard_)
                                   : std::lerp(mixOf(*heard_), mixOf(*coming_), comingShare_.value()));
        }
    }
}

} // namespace lapse::pedal
