#include "Vocoder/Analysis/PeakFinder.h"

#include <cassert>
#include <utility>

namespace lapse::vocoder {

PeakFinder::PeakFinder(int frameSize, int bins, const Layout& layout)
    : frameSize_(frameSize), bins_(bins), paddedBins_(transform::roundUpToLanes(bins)),
      channels_(layout.channels), linkingSamples_(layout.frameSize * 3 / 4),
      sampleRateHz_(layout.sampleRateHz), links_(channels_, paddedBins_, layout.tuning.linkStrictness),
      crossReal_(paddedBins_), crossImag_(paddedBins_), scratch_(bins) {}

SpectralFrame PeakFinder::makeFrame() const {
    SpectralFrame frame{frameSize_,
                        bins_,
                        Spectra(channels_, transform::Spectrum(bins_)),
                        std::vector(channels_, Peaks(bins_)),
                        {}};
    for (const ChannelLinks::Pair& pair : links_.pairs())
        frame.links.push_back(pair.link);
    return frame;
}

void PeakFinder::reset() {
    links_.reset();
    samplesSinceLinking_ = frameSize_;
}

void PeakFinder::find(SpectralFrame& frame, const SpectralFrame& before, int hopSamples) {
    updateLinks(frame, hopSamples);
    measure(frame, before, hopSamples);
}

void PeakFinder::findAfresh(SpectralFrame& frame, SpectralFrame& before, int hopSamples) {
    updateLinks(frame, hopSamples);
    for (int channel = 0; channel < channels_; ++channel)
        pool(before, before, channel);
    measure(frame, before, hopSamples);
}

// Main frames that overlap by more than half tell little new about the links.
void PeakFinder::updateLinks(const SpectralFrame& frame, int hopSamples) {
    samplesSinceLinking_ += std::abs(hopSamples);
    if (samplesSinceLinking_ >= linkingSamples_)
        links_.update(frame.spectra, std::exchange(samplesSinceLinking_, 0) / sampleRateHz_);
}

// Sums the power and the cross spectrum over a channel and those that are linked with it.
void PeakFinder::pool(SpectralFrame& frame, const SpectralFrame& before, int channel) {
    Peaks& peaks = frame.peaks[channel];
    const auto add = [&](int from, const float* marks) {
        kernels_->addPowerAndCross(binsOf(frame.spectra[from]), binsOf(before.spectra[from]), marks,
                                   peaks.power.data(), crossReal_.data(), crossImag_.data(), paddedBins_);
    };
    add(channel, nullptr);
    for (const ChannelLinks::Pair& pair : links_.pairs())
        if (const Link& link = pair.link; link.first == channel || link.second == channel)
            add(link.first + link.second - channel, link.leaders.data());
    kernels_->squareRoots(peaks.power.data(), peaks.magnitudes.data(), paddedBins_);
}

void PeakFinder::measure(SpectralFrame& frame, const SpectralFrame& before, int hopSamples) {
    assert(hopSamples != 0 && std::abs(hopSamples) <= frameSize_); // or a frequency would be ambiguous
    for (std::size_t index = 0; index < frame.links.size(); ++index)
        frame.links[index] = links_.pairs()[index].link; // of the same size, so nothing is allocated
    for (int channel = 0; channel < channels_; ++channel) {
        Peaks& peaks = frame.peaks[channel];
        pool(frame, before, channel);
        std::ranges::copy(before.peaks[channel].magnitudes, peaks.magnitudesBefore.begin());
        kernels_->measureDetuning(crossReal_.data(), crossImag_.data(), hopSamples, 2 * frameSize_,
                                  peaks.detuningBins.data(), paddedBins_);
        float* power = peaks.power.data();
        power[-1] = power[bins_] = -1;
        kernels_->findPeaks(power, peaks.peakOfBin.data(), scratch_.data(), bins_);
        power[-1] = power[bins_] = 0;
    }
}

} // namespace lapse::vocoder
