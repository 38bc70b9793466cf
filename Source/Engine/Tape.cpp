#include "Engine/Tape.h"

#include <algorithm>
#include <cmath>

namespace lapse::engine {
namespace {

constexpr int cleanedSamples = 1024;

// Between these, the powers of a spectrum neither underflow nor overflow. NaN fails both tests.
void clean(const float* __restrict input, float* __restrict output, int samples) {
    constexpr float quietest = 1e-15F, loudest = 1e9F;
    for (int n = 0; n < samples; ++n) {
        const float size = std::abs(input[n]);
        const float audible = size >= quietest ? input[n] : 0;
        output[n] = size <= loudest ? audible : 0;
    }
}

} // namespace

Tape::Track::Track(int channels, int frameSize, std::int64_t capacitySamples)
    : analyser(channels, frameSize), direct(frameSize, vocoder::offsetsPerFrame, limits::maxTaps),
      plain(channels, frameSize) {
    ring.prepare(channels, frameSize, capacitySamples / frameSize + 4, transform::standardSlopes(frameSize));
    windows.prepare(frameSize);
}

void Tape::prepare(const Setup& setup, const Geometry& geometry, std::int64_t capacitySamples) {
    channels_ = setup.channels;
    tracks_.clear();
    tracks_.push_back(std::make_unique<Track>(channels_, geometry.frameSize, capacitySamples));
    if (geometry.withLongBand)
        tracks_.push_back(std::make_unique<Track>(channels_, geometry.longestFrameSize(), capacitySamples));
    onsets_.prepare(setup.sampleRateHz, channels_, capacitySamples);
    cleaned_.resize(channels_ * cleanedSamples);
    exact_ = transform::Spectrum(geometry.frameSize + 1);
}

void Tape::reset() {
    for (const auto& track : tracks_) {
        track->ring.reset();
        track->analyser.reset();
        track->plain.reset();
    }
    onsets_.reset();
    recordedSamples_ = directFrames_ = plainFrames_ = 0;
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
        for (const auto& track : tracks_)
            track->analyser.process(cleaned.data(), count, static_cast<transform::SlopeId>(tone_.mdctWindow),
                                    track->ring);
    }
    recordedSamples_ += samples;
}

void Tape::convert(vocoder::Resolution resolution, int channel, std::int64_t centreSample,
                   transform::Spectrum& spectrum) {
    Track& track = *tracks_[static_cast<std::size_t>(resolution)];
    const conversion::Request request{
        channel, centreSample - track.ring.frameSize(), track.windows[tone_.dftWindow], {0, spectrum.bins}};
    track.direct.setTaps(std::clamp(tone_.taps, 1, limits::maxTaps));
    conversion::Method& method = tone_.exact ? static_cast<conversion::Method&>(track.plain) : track.direct;
    method.convert(track.ring, request, spectrum);
    ++(tone_.exact ? plainFrames_ : directFrames_);

    if (probe_ != nullptr && resolution == vocoder::Resolution::main) {
        track.plain.convert(track.ring, request, exact_);
        probe_->measure(channel, spectrum, exact_);
        if (channel == channels_ - 1)
            probe_ = nullptr;
    }
}

double Tape::directShare() const {
    return static_cast<double>(directFrames_) /
           static_cast<double>(std::max<std::int64_t>(1, directFrames_ + plainFrames_));
}

} // namespace lapse::engine
