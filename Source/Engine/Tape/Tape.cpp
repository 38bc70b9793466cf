#include "Engine/Tape/Tape.h"

#include "Engine/Tape/Clean.h"

#include <algorithm>
#include <utility>

namespace lapse::engine {
namespace {

constexpr int cleanedSamples = 1024;

} // namespace

void Tape::prepare(const Setup& setup, const Geometry& geometry, std::int64_t capacitySamples) {
    geometry_ = geometry;
    channels_ = setup.channels;
    tracks_.clear();
    analysers_.clear();
    codedRecorder_.reset();
    if (setup.codedInput) {
        codedRecorder_.emplace(channels_, geometry.frameSize, setup.sampleRateHz);
        const std::vector<transform::Slope> slopes = codedSlopes(geometry.frameSize);
        for (int channel = 0; channel < channels_; ++channel)
            tracks_.push_back(std::make_unique<Track>(1, geometry.frameSize, capacitySamples, slopes));
    }
    const auto addTrack = [&](int size) {
        tracks_.push_back(
            std::make_unique<Track>(channels_, size, capacitySamples, transform::standardSlopes(size)));
        analysers_.push_back(std::make_unique<transform::Analyser>(channels_, size));
    };
    if (!setup.codedInput && !geometry.forecastsMain)
        addTrack(geometry.frameSize);
    forecast_.reset();
    if (geometry.shortFrameSize > 0) {
        addTrack(geometry.shortFrameSize);
        forecast_.emplace(
            vocoder::Forecast::Sizes{geometry.shortFrameSize, geometry.frameSize, geometry.forecastsMain},
            channels_, setup.sampleRateHz);
    } else if (geometry.withLongBand) {
        addTrack(2 * geometry.frameSize);
    }
    onsets_.prepare(setup.sampleRateHz, channels_, capacitySamples);
    cleaned_.resize(channels_ * cleanedSamples);
    exact_ = transform::Spectrum(tracks_.front()->ring().frameSize() + 1);
}

void Tape::reset() {
    for (const auto& track : tracks_)
        track->reset();
    for (const auto& analyser : analysers_)
        analyser->reset();
    if (forecast_)
        forecast_->reset();
    onsets_.reset();
    recordedSamples_ = directFrames_ = plainFrames_ = 0;
}

std::int64_t Tape::keep(std::int64_t samples) {
    std::int64_t keptSamples = samples;
    for (const auto& track : tracks_)
        keptSamples = std::min(keptSamples, track->keep(samples));
    return keptSamples;
}

void Tape::setTone(const Tone& tone) {
    tone_ = tone;
    onsets_.setSensitivity(tone.transients);
    if (forecast_)
        forecast_->attacks().setRiseThreshold(onsets_.riseThreshold());
}

void Tape::record(const float* const* input, int samples) {
    std::array<const float*, limits::maxChannels> cleaned{};
    for (int done = 0; done < samples; done += cleanedSamples) {
        const int count = std::min(samples - done, cleanedSamples);
        for (int channel = 0; channel < channels_; ++channel) {
            clean(input[channel] + done, &cleaned_[channel * cleanedSamples], count);
            cleaned[channel] = &cleaned_[channel * cleanedSamples];
        }
        onsets_.process(cleaned.data(), count);
        for (std::size_t index = 0; index < analysers_.size(); ++index)
            analysers_[index]->process(cleaned.data(), count,
                                       static_cast<transform::SlopeId>(tone_.mdctWindow),
                                       tracks_[index]->ring());
    }
    recordedSamples_ += samples;
}

void Tape::record(std::span<const MdctFrame> channels) {
    codedRecorder_->record(channels, tracks_, onsets_);
    recordedSamples_ += tracks_.front()->ring().frameSize();
}

void Tape::aim(vocoder::FramePlan& plan, std::int64_t recordedSamples) {
    if (!forecast_)
        return;
    forecast_->aim(plan.tapeSample, geometry_.heardSamples(plan.tapeSample, recordedSamples), tone_.dftWindow,
                   *this);
    if (!geometry_.forecastsMain)
        return;
    plan.onsetsClose = false;
    const std::optional<std::int64_t> onset = std::exchange(plan.onsets.next, std::nullopt);
    if (const auto attack = forecast_->attacks().latest()) {
        // The attack may lie late in the frame that showed it.
        const std::int64_t passedSample = attack->lastSample + geometry_.shortFrameSize / 2;
        const bool onsetToCome = onset && *onset < passedSample + geometry_.shortFrameSize;
        if ((passedSample > plan.tapeSample || onsetToCome) && plan.speed > 0) {
            plan.onsets.next = attack->firstSample;
            plan.nearOnset = true;
        }
    }
}

void Tape::convert(vocoder::Resolution resolution, int channel, std::int64_t centreSample,
                   transform::Spectrum& spectrum) {
    if (forecast_ && (resolution == vocoder::Resolution::longBand || geometry_.forecastsMain))
        forecast_->transform(resolution, channel, centreSample, spectrum);
    else
        convertTrack(static_cast<std::size_t>(resolution), channel, centreSample, spectrum);
}

void Tape::convertShort(int channel, std::int64_t frame, transform::Spectrum& spectrum) {
    convertTrack(tracks_.size() - 1, channel, (frame + 1) * geometry_.shortFrameSize, spectrum);
}

void Tape::convertTrack(std::size_t index, int channel, std::int64_t centreSample,
                        transform::Spectrum& spectrum) {
    Track& track = *tracks_[codedRecorder_ ? channel : index];
    const int trackChannel = codedRecorder_ ? 0 : channel;
    const bool isDirect = track.convert(trackChannel, centreSample, tone_, spectrum);
    ++(isDirect ? directFrames_ : plainFrames_);

    if (probe_ != nullptr && index == 0) {
        // A frame that fell back on the plain method has no error, which says nothing about the converter.
        if (isDirect || tone_.exact) {
            track.convert(trackChannel, centreSample, {.exact = true, .dftWindow = tone_.dftWindow}, exact_);
            const int size = track.ring().frameSize();
            probe_->setOffset(static_cast<int>(centreSample - size * transform::blockOf(centreSample, size)));
            probe_->measure(channel, spectrum, exact_);
        }
        if (channel == channels_ - 1)
            probe_ = nullptr;
    }
}

double Tape::directShare() const {
    return static_cast<double>(directFrames_) /
           static_cast<double>(std::max<std::int64_t>(1, directFrames_ + plainFrames_));
}

} // namespace lapse::engine
