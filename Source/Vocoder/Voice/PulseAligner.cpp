#include "Vocoder/Voice/PulseAligner.h"

#include <cassert>
#include <cmath>

namespace lapse::vocoder {

void PulseAligner::align(const Analysis& analysis, float pull, PhaseRotator& rotator) {
    assert(analysis.options.withPulses);
    float turnsPerBin = 0;
    for (int channel = 0; channel < std::ssize(analysis.channels); ++channel) {
        const Pulses& pulses = analysis.channels[channel].pulses;
        if (pulses.strength == 0)
            continue;
        const Peaks& peaks = analysis.main.peaks[channel];
        const std::span<float> angles = rotator.angles(channel);
        if (!pulses.asChannelBefore)
            turnsPerBin =
                findDelaySamples(peaks, angles, pulses.periodLag) / static_cast<float>(2 * frameSize_);

        for (int bin = 0; bin < band_.voicedBins; ++bin) {
            const float wanted = (static_cast<float>(bin) + peaks.detuningBins[bin]) * turnsPerBin;
            steps_[bin] = pull * pulses.strength * wrapped(wanted - angles[bin]);
        }
        const Floats& steady = analysis.channels[channel].steady;
        for (int bin = 0; bin < band_.voicedBins; ++bin)
            if (const int peak = peaks.peakOfBin[bin]; peak < band_.voicedBins)
                angles[bin] = wrapped(angles[bin] + (1 - steady[bin]) * steps_[peak]);
    }
}

// A weighted sum of cos(frequency t - angle) is an inverse transform, and the best t is its peak. The weights
// are from the frame before, since its partials are the ones that a move would cancel.
float PulseAligner::findDelaySamples(const Peaks& peaks, std::span<const float> angles, int periodLag) {
    transform::Spectrum& spectrum = band_.spectrum;
    kernels_->makeRotors(angles.data(), spectrum.real.data(), spectrum.imag.data(), band_.bins);
    for (int bin = 0; bin < band_.bins; ++bin) {
        const float magnitude = peaks.magnitudesBefore[bin],
                    weight = std::sqrt(magnitude * std::sqrt(magnitude));
        spectrum.real[bin] *= weight;
        spectrum.imag[bin] *= -weight;
    }
    const std::span<const float> fits = band_.fft.inverse(spectrum, 1);
    const auto at = [fits](int lag) { return fits[lag < 0 ? lag + fits.size() : lag]; };
    int best = 0;
    for (int lag = -periodLag / 2 - 1; lag <= periodLag / 2 + 1; ++lag)
        best = at(lag) > at(best) ? lag : best;
    const float lag = static_cast<float>(best) + parabolaTop(at(best - 1), at(best), at(best + 1));
    return lag * static_cast<float>(frameSize_) / static_cast<float>(2 * band_.bins);
}

} // namespace lapse::vocoder
