#include "Engine/Tape/Tape.h"

#include "Engine/Tape/Clean.h"

#include <algorithm>

namespace lapse::engine {
namespace {

constexpr int cleanedSamples = 1024;

} // namespace

void Tape::prepare(const Setup& setup, const Geometry& geometry, std::int64_t capacitySamples) {
    geometry_ = geometry;
    channels_ = setup.channels;
    const int frameSize = geometry.layout.frameSize;
    tracks_.clear();
    analysers_.clear();
    codedRecorder_.reset();
    if (setup.codedInput) {
        codedRecorder_.emplace(channels_, frameSize);
        const std::vector<transform::Slope> slopes = codedSlopes(frameSize);
        for (int channel = 0; channel < channels_; ++channel)
            tracks_.push_back(std::make_unique<Track>(1, frameSize, capacitySamples, slopes));
    }
    const auto reservedSamples = static_cast<std::int64_t>(setup.reservedSeconds * setup.sampleRateHz);
    const auto addTrack = [&](int size) {
        tracks_.push_back(std::make_unique<Track>(channels_, size, capacitySamples,
                                                  transform::standardSlopes(size), reservedSamples));
        analysers_.push_back(std::make_unique<transform::Analyser>(channels_, size));
    };
    if (!setup.codedInput && !geometry.forecasts)
        addTrack(frameSize);
    forecast_.reset();
    if (geometry.shortFrameSize > 0) {
        addTrack(geometry.shortFrameSize);
        forecast_.emplace(geometry.layout, geometry.shortFrameSize, geometry.forecasts);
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

void Tape::commit(std::int64_t samples) {
    for (const auto& track : tracks_)
        track->commit(samples);
}

void Tape::setTone(const Tone& tone) {
    tone_ = tone;
    onsets_.setSensitivity(tone.transients);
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

void Tape::aim(std::int64_t tapeSample, bool keepsCentre) {
    if (!forecast_)
        return;
    forecast_->setMidSide(keepsCentre);
    forecast_->aim(tapeSample, geometry_.heardSamples(tapeSample, usableSamples_), tone_.dftWindow, *this);
}

void Tape::convert(vocoder::Resolution resolution, int channel, std::int64_t centreSample,
                   transform::Spectrum& spectrum) {
    if (forecast_ && (resolution == vocoder::Resolution::longBand || geometry_.forecasts))
        forecast_->transform(resolution, channel, centreSample, spectrum);
    else
        convertTrack(0, channel, centreSample, spectrum);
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
