#include "Vocoder/PulseKeeper.h"

#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

namespace lapse::vocoder {
namespace {

constexpr double leastFittedBandHz = 2500, lowestPitchHz = 65, highestPitchHz = 1000;

// Of two periods that fit alike, the shorter wins: this much is taken off for a lag of a whole window.
constexpr double lagPenalty = 0.6;

// The pull sets in between these shares of the band that are not held, and these values of `harmonicity`.
constexpr float steadyShare = 0.05F, unsteadyShare = 0.2F, mixedHarmonicity = 0.7F, soloHarmonicity = 0.85F;

// Higher harmonics lie so far apart that the ear does not hear their phases.
constexpr float highestPulsedHz = 330, lowestUnpulsedHz = 450;

/// Where between three samples, of which the middle is the highest, a parabola has its top.
float topOf(float before, float middle, float after) {
    const float bend = 2 * middle - before - after;
    return bend > 0 ? std::clamp((after - before) / (2 * bend), -1.0F, 1.0F) : 0;
}

int bandBinsFor(int frameSize, double sampleRateHz) {
    const auto wanted = static_cast<unsigned>(2 * frameSize * leastFittedBandHz / sampleRateHz);
    return static_cast<int>(
        std::min(std::bit_ceil(std::max(wanted, 16U)), std::bit_floor(static_cast<unsigned>(frameSize))));
}

} // namespace

PulseKeeper::PulseKeeper(int frameSize, double sampleRateHz)
    : frameSize_(frameSize), bandBins_(bandBinsFor(frameSize, sampleRateHz)),
      lagsPerSecond_(static_cast<float>(sampleRateHz * 2 * bandBins_ / frameSize)), fft_(2 * bandBins_),
      band_(2 * bandBins_ + 1), steps_(frameSize + 1) {
    // Past 0.4 of the window, too little of it overlaps itself.
    longestLag_ = static_cast<int>(std::min(lagsPerSecond_ / lowestPitchHz, 1.6 * bandBins_));
    shortestLag_ = std::clamp(static_cast<int>(lagsPerSecond_ / highestPitchHz), 2, longestLag_);
    for (int lag = 0; lag <= longestLag_ + 1; ++lag) {
        // The autocorrelation of a Hann window.
        const double place = lag / (4.0 * bandBins_), angle = 2 * std::numbers::pi * place;
        const double overlap =
            (1 - place) * (2 + std::cos(angle)) / 3 + std::sin(angle) / (2 * std::numbers::pi);
        windowGains_.push_back(static_cast<float>((1 - lagPenalty * place) / overlap));
    }
    correlation_.resize(windowGains_.size());
}

void PulseKeeper::align(PhaseTracker& frame, std::span<const Floats> held, float strength) {
    Fit last;
    for (int channel = 0; channel < frame.channels(); ++channel) {
        if (!sharesSoundWithLast(frame, channel))
            last = fit(frame.peaks(channel), held[channel]);
        if (last.pull > 0)
            pull(frame.peaks(channel), held[channel], {last.delaySamples, strength * last.pull});
    }
}

bool PulseKeeper::sharesSoundWithLast(const PhaseTracker& frame, int channel) const {
    for (const ChannelLinks::Pair& pair : frame.links().pairs()) {
        if (pair.first != channel - 1 || pair.second != channel)
            continue;
        float balance = 0;
        for (int bin = 0; bin < pulledBins(); ++bin)
            balance += (pair.linked[bin] - 0.75F) *
                       (frame.peaks(pair.first).power()[bin] + frame.peaks(channel).power()[bin]);
        return balance >= 0;
    }
    return false;
}

PulseKeeper::Fit PulseKeeper::fit(const PeakTrack& peaks, const Floats& held) {
    float whole = 0, moving = 0;
    for (int bin = 0; bin < bandBins_; ++bin) {
        whole += peaks.magnitudes()[bin];
        moving += peaks.magnitudes()[bin] * (1 - held[bin]);
    }
    const float unsteady = ramp(moving / (whole + 1e-30F), steadyShare, unsteadyShare);
    const auto powerUpTo = [&peaks](int bins) {
        return std::reduce(peaks.power().begin(), peaks.power().begin() + bins);
    };
    if (unsteady == 0 || powerUpTo(pulledBins()) > 2 * powerUpTo(bandBins_))
        return {};
    const float periodLag = findPeriod(peaks);
    const float pulsed =
        periodLag > 0 ? ramp(lagsPerSecond_ / periodLag, lowestUnpulsedHz, highestPulsedHz) : 0;
    const float pull = pulsed > 0 ? unsteady * pulsed *
                                        ramp(harmonicity(peaks, periodLag), mixedHarmonicity, soloHarmonicity)
                                  : 0;
    return {pull > 0 ? findDelay(peaks, static_cast<int>(periodLag)) : 0, pull};
}

// The highest peak of the autocorrelation, or zero if it has none.
float PulseKeeper::findPeriod(const PeakTrack& peaks) {
    std::copy_n(peaks.power().begin(), bandBins_, band_.real.begin());
    std::fill_n(band_.imag.begin(), bandBins_, 0.0F);
    band_.real[0] = band_.real[1] = 0;
    const std::span<const float> lags = fft_.inverse(band_, 1);
    for (std::size_t lag = 0; lag < correlation_.size(); ++lag)
        correlation_[lag] = lags[lag] * windowGains_[lag];
    int best = 0;
    float highest = 0;
    for (int lag = shortestLag_; lag <= longestLag_; ++lag) {
        if (correlation_[lag] > highest &&
            correlation_[lag] >= std::max(correlation_[lag - 1], correlation_[lag + 1])) {
            best = lag;
            highest = correlation_[lag];
        }
    }
    return best > 0
               ? static_cast<float>(best) + topOf(correlation_[best - 1], highest, correlation_[best + 1])
               : 0;
}

// 1 if every peak lies on a harmonic of the period, and about 0 if they lie anywhere. Unlike the
// autocorrelation, it is not content with one loud partial in a mix.
float PulseKeeper::harmonicity(const PeakTrack& peaks, float periodLag) {
    const float harmonicsPerBin = periodLag / static_cast<float>(4 * bandBins_);
    for (int bin = 0; bin < bandBins_; ++bin) {
        const int peak = peaks.peakOfBin()[bin];
        steps_[bin] = wrapped((static_cast<float>(peak) + peaks.detuningBins()[peak]) * harmonicsPerBin);
    }
    kernels_->makeRotors(steps_.data(), band_.real.data(), band_.imag.data(), bandBins_);
    const std::span<const float> magnitudes = peaks.magnitudes().first(bandBins_);
    return std::transform_reduce(magnitudes.begin(), magnitudes.end(), band_.real.begin(), 0.0F) /
           (std::reduce(magnitudes.begin(), magnitudes.end()) + 1e-30F);
}

// A weighted sum of cos(frequency t - angle) is an inverse transform, and the best t is its peak. The weights
// are from the frame before, since its partials are the ones that a move would cancel.
float PulseKeeper::findDelay(const PeakTrack& peaks, int periodLag) {
    kernels_->makeRotors(peaks.angles().data(), band_.real.data(), band_.imag.data(), bandBins_);
    for (int bin = 0; bin < bandBins_; ++bin) {
        const float magnitude = peaks.magnitudesBefore()[bin],
                    weight = std::sqrt(magnitude * std::sqrt(magnitude));
        band_.real[bin] *= weight;
        band_.imag[bin] *= -weight;
    }
    const std::span<const float> fits = fft_.inverse(band_, 1);
    const auto at = [fits](int lag) { return fits[lag < 0 ? lag + fits.size() : lag]; };
    int best = 0;
    for (int lag = -periodLag / 2 - 1; lag <= periodLag / 2 + 1; ++lag)
        best = at(lag) > at(best) ? lag : best;
    const float lag = static_cast<float>(best) + topOf(at(best - 1), at(best), at(best + 1));
    return lag * static_cast<float>(frameSize_) / static_cast<float>(2 * bandBins_);
}

void PulseKeeper::pull(PeakTrack& peaks, const Floats& held, Fit fit) {
    const float turnsPerBin = fit.delaySamples / static_cast<float>(2 * frameSize_);
    const std::span<float> angles = peaks.angles();
    const int bins = pulledBins();
    for (int bin = 0; bin < bins; ++bin) {
        const float wanted = (static_cast<float>(bin) + peaks.detuningBins()[bin]) * turnsPerBin;
        steps_[bin] = fit.pull * wrapped(wanted - angles[bin]);
    }
    for (int bin = 0; bin < bins; ++bin)
        angles[bin] = wrapped(angles[bin] + (1 - held[bin]) * steps_[peaks.peakOfBin()[bin]]);
}

} // namespace lapse::vocoder
