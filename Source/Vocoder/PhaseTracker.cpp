#include "Vocoder/PhaseTracker.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

std::int64_t nearestMultiple(std::int64_t value, int step) {
    return step * std::llround(static_cast<double>(value) / step);
}

} // namespace

void PhaseTracker::prepare(Resolution resolution, int frameSize, int bins, int channels, double sampleRateHz,
                           const FrameTraits& traits) {
    resolution_ = resolution;
    frameSize_ = frameSize;
    bins_ = bins;
    sampleRateHz_ = sampleRateHz;
    gridSamples_ =
        frameSize / (resolution == Resolution::main ? offsetsPerFrame : traits.longOffsetsPerFrame);
    spectra_.assign(channels, transform::Spectrum(bins));
    spectraBefore_ = spectra_;
    tracks_.assign(channels, PeakTrack(frameSize, bins, sampleRateHz, traits));
    links_.prepare(channels, transform::roundUpToLanes(bins));
    cosines_.resize(transform::roundUpToLanes(bins));
    sines_ = cosines_;
}

void PhaseTracker::reset() {
    notedOnset_.reset();
    std::ranges::for_each(tracks_, &PeakTrack::reset);
}

void PhaseTracker::track(const FramePlan& plan, int shiftSamples, SpectrumSource& source, DftWindow window) {
    const Onsets onsets = plan.onsetsWithin(frameSize_);
    if (onsets.ahead && plan.onsets.next != notedOnset_ && !plan.onsetsClose) {
        notedOnset_ = plan.onsets.next;
        std::ranges::for_each(tracks_, &PeakTrack::notePowerBeforeOnset);
    }
    if (plan.jumped) {
        links_.reset();
        linkedAtSample_.reset();
    }

    // A head that has not moved keeps its frame and its frequencies, which is all that freeze needs.
    const std::int64_t centre = nearestMultiple(plan.tapeSample, gridSamples_);
    if (plan.jumped || centre != centreSample_) {
        if (plan.jumped || std::abs(centre - centreSample_) > frameSize_ || window != window_)
            read(centre - frameSize_ / 4, source);
        hopSamples_ = static_cast<int>(centre - centreSample_);
        read(centre, source);
        window_ = window;
        analyse();
    }

    for (PeakTrack& track : tracks_) {
        if (plan.jumped)
            track.restart();
        else
            track.advance(plan, shiftSamples, onsets);
    }
}

void PhaseTracker::turn(Spectra& turned) {
    for (const ChannelLinks::Pair& pair : links_.pairs())
        links_.followLouder(pair, tracks_[pair.first].angles().data(), tracks_[pair.second].angles().data());
    const auto count = static_cast<int>(cosines_.size());
    for (std::size_t channel = 0; channel < spectra_.size(); ++channel) {
        kernels_->makeRotors(tracks_[channel].angles().data(), cosines_.data(), sines_.data(), count);
        kernels_->rotate(spectra_[channel].real.data(), spectra_[channel].imag.data(), cosines_.data(),
                         sines_.data(), turned[channel].real.data(), turned[channel].imag.data(), count);
    }
}

void PhaseTracker::read(std::int64_t centreSample, SpectrumSource& source) {
    spectra_.swap(spectraBefore_);
    for (int channel = 0; channel < std::ssize(spectra_); ++channel) {
        transform::Spectrum& spectrum = spectra_[channel];
        source.convert(resolution_, channel, centreSample, spectrum);
        std::fill(spectrum.real.begin() + bins_, spectrum.real.end(), 0.0F);
        std::fill(spectrum.imag.begin() + bins_, spectrum.imag.end(), 0.0F);
    }
    centreSample_ = centreSample;
}

void PhaseTracker::analyse() {
    // Frames that overlap by more than half tell little new about the links.
    const std::int64_t movedSamples =
        linkedAtSample_ ? std::abs(centreSample_ - *linkedAtSample_) : frameSize_;
    if (movedSamples >= frameSize_ * 3 / 4) {
        links_.update(spectra_, static_cast<double>(movedSamples) / sampleRateHz_);
        linkedAtSample_ = centreSample_;
    }

    const auto add = [this](int to, int from, const float* weights) {
        tracks_[to].add(spectra_[from], spectraBefore_[from], weights);
    };
    for (int channel = 0; channel < channels(); ++channel) {
        tracks_[channel].clearSums();
        add(channel, channel, nullptr);
    }
    for (const ChannelLinks::Pair& pair : links_.pairs()) {
        add(pair.first, pair.second, pair.linked.data());
        add(pair.second, pair.first, pair.linked.data());
    }
    for (PeakTrack& track : tracks_)
        track.findPeaks(hopSamples_);
}

} // namespace lapse::vocoder
