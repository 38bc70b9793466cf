#include "Vocoder/Analysis/PulseFinder.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace lapse::vocoder {
namespace {

constexpr double lowestFundamentalHz = 65, highestFundamentalHz = 1000;

// Of two periods that fit alike, the shorter wins: this much is taken off for a lag of a whole window.
constexpr double lagPenalty = 0.6;

// The strength rises between these shares of the band that are not steady, and between these values of
// `harmonicity` and of `kurtosis`.
constexpr float steadyShare = 0.05F, unsteadyShare = 0.2F, mixedHarmonicity = 0.55F, soloHarmonicity = 0.75F;
constexpr float diffuseKurtosis = 3.5F, pulsedKurtosis = 4.5F;

// Higher harmonics lie so far apart that the ear does not hear their phases.
constexpr float highestPulsedHz = 330, lowestUnpulsedHz = 450;

} // namespace

PulseFinder::PulseFinder(const Layout& layout)
    : band_(layout),
      lagsPerSecond_(static_cast<float>(layout.sampleRateHz * 2 * band_.bins / layout.frameSize)),
      // Past 0.4 of the window, too little of it overlaps itself.
      longestLag_(static_cast<int>(std::min(lagsPerSecond_ / lowestFundamentalHz, 1.6 * band_.bins))),
      shortestLag_(std::clamp(static_cast<int>(lagsPerSecond_ / highestFundamentalHz), 2, longestLag_)),
      correlation_(longestLag_ + 2), scratch_(band_.bins) {
    for (int lag = 0; lag < std::ssize(correlation_); ++lag) {
        // The autocorrelation of a Hann window.
        const double place = lag / (4.0 * band_.bins), angle = 2 * std::numbers::pi * place;
        const double overlap =
            (1 - place) * (2 + std::cos(angle)) / 3 + std::sin(angle) / (2 * std::numbers::pi);
        windowGains_.push_back(static_cast<float>((1 - lagPenalty * place) / overlap));
    }
}

void PulseFinder::find(Analysis& analysis) {
    for (int channel = 0; channel < std::ssize(analysis.channels); ++channel) {
        Pulses& pulses = analysis.channels[channel].pulses;
        if (sharesSoundWithChannelBefore(analysis.main, channel)) {
            pulses = analysis.channels[channel - 1].pulses;
            pulses.asChannelBefore = true;
        } else {
            pulses = pulsesOf(analysis.main.peaks[channel], analysis.channels[channel].steady);
            if (pulses.strength > 0)
                pulses.strength *=
                    ramp(kurtosis(analysis.main.spectra[channel]), diffuseKurtosis, pulsedKurtosis);
        }
    }
}

// Whether three quarters of their power are linked.
bool PulseFinder::sharesSoundWithChannelBefore(const SpectralFrame& frame, int channel) const {
    for (const Link& link : frame.links) {
        if (link.first != channel - 1 || link.second != channel)
            continue;
        float balance = 0;
        for (int bin = 0; bin < band_.voicedBins; ++bin)
            balance += (std::abs(link.leaders[bin]) - 0.75F) *
                       (frame.peaks[link.first].power.data()[bin] + frame.peaks[channel].power.data()[bin]);
        return balance >= 0;
    }
    return false;
}

Pulses PulseFinder::pulsesOf(const Peaks& peaks, const Floats& steady) {
    float whole = 0, moving = 0;
    for (int bin = 0; bin < band_.bins; ++bin) {
        whole += peaks.magnitudes[bin];
        moving += peaks.magnitudes[bin] * (1 - steady[bin]);
    }
    const float unsteady = ramp(moving / (whole + 1e-30F), steadyShare, unsteadyShare);
    const auto powerUpTo = [&peaks](int bins) {
        return std::reduce(peaks.power.data(), peaks.power.data() + bins);
    };
    if (unsteady == 0 || powerUpTo(band_.voicedBins) > 2 * powerUpTo(band_.bins))
        return {};
    const float periodLag = findPeriod(peaks);
    const float low = periodLag > 0 ? ramp(lagsPerSecond_ / periodLag, lowestUnpulsedHz, highestPulsedHz) : 0;
    if (low == 0)
        return {};
    return {.strength =
                unsteady * low * ramp(harmonicity(peaks, periodLag), mixedHarmonicity, soloHarmonicity),
            .periodLag = static_cast<int>(periodLag)};
}

// Of the band's waveform once its formants are levelled: 3 if the harmonics' phases are random, as in a
// reverberant note, and more if they make pulses.
float PulseFinder::kurtosis(const transform::Spectrum& spectrum) {
    constexpr float memoryPerBin = 0.8F, floorShare = 1e-3F, hannKurtosis = 35 / 18.0F;
    const auto powerAt = [&spectrum](int bin) {
        return spectrum.real[bin] * spectrum.real[bin] + spectrum.imag[bin] * spectrum.imag[bin];
    };
    Floats& levels = scratch_;
    float level = 0, highest = 0;
    for (int bin = 0; bin < band_.bins; ++bin)
        levels[bin] = level = memoryPerBin * level + powerAt(bin);
    level = 0;
    for (int bin = band_.bins - 1; bin >= 0; --bin) {
        levels[bin] = level = memoryPerBin * level + levels[bin];
        highest = std::max(highest, level);
    }
    for (int bin = 0; bin < band_.bins; ++bin) {
        const float gain = 1 / std::sqrt(levels[bin] + floorShare * highest + 1e-30F);
        band_.spectrum.real[bin] = gain * spectrum.real[bin];
        band_.spectrum.imag[bin] = gain * spectrum.imag[bin];
    }
    const std::span<const float> samples = band_.fft.inverse(band_.spectrum, 1);
    const auto sumOf = [samples](auto function) {
        return std::transform_reduce(samples.begin(), samples.end(), 0.0F, std::plus(), function);
    };
    const float squares = sumOf([](float x) { return x * x; });
    return sumOf([](float x) { return x * x * (x * x); }) * static_cast<float>(samples.size()) /
           (hannKurtosis * squares * squares + 1e-30F);
}

// The highest peak of the autocorrelation, or zero if it has none.
float PulseFinder::findPeriod(const Peaks& peaks) {
    std::copy_n(peaks.power.data(), band_.bins, band_.spectrum.real.begin());
    std::fill_n(band_.spectrum.imag.begin(), band_.bins, 0.0F);
    band_.spectrum.real[0] = band_.spectrum.real[1] = 0;
    const std::span<const float> lags = band_.fft.inverse(band_.spectrum, 1);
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
    return best > 0 ? static_cast<float>(best) +
                          parabolaTop(correlation_[best - 1], highest, correlation_[best + 1])
                    : 0;
}

// 1 if every peak lies on a harmonic of the period, and about 0 if they lie anywhere. Unlike the
// autocorrelation, it is not content with one loud partial in a mix.
float PulseFinder::harmonicity(const Peaks& peaks, float periodLag) {
    const float harmonicsPerBin = periodLag / static_cast<float>(4 * band_.bins);
    for (int bin = 0; bin < band_.bins; ++bin) {
        const int peak = peaks.peakOfBin[bin];
        scratch_[bin] = wrapped((static_cast<float>(peak) + peaks.detuningBins[peak]) * harmonicsPerBin);
    }
    kernels_->makeRotors(scratch_.data(), band_.spectrum.real.data(), band_.spectrum.imag.data(), band_.bins);
    const auto magnitudes = std::span(peaks.magnitudes).first(band_.bins);
    return std::transform_reduce(magnitudes.begin(), magnitudes.end(), band_.spectrum.real.begin(), 0.0F) /
           (std::reduce(magnitudes.begin(), magnitudes.end()) + 1e-30F);
}

} // namespace lapse::vocoder
