#include "Vocoder/LongBand.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

constexpr double leastBandHz = 2000;

// Cutting the window spreads each bin over its neighbours, so the band's top is not used.
constexpr int guardBins = 12;

constexpr int mainBinsPerCell = 4;
constexpr float newestFrameShare = 0.3F;

} // namespace

// The main frame starts on its own offset grid, which must fall on the decimated samples.
int LongBand::decimationFor(int mainFrameSize, double sampleRateHz) {
    const int gridStep = mainFrameSize / offsetsPerFrame;
    int decimation = 1;
    while (gridStep % (2 * decimation) == 0 && sampleRateHz / (4 * decimation) >= leastBandHz)
        decimation *= 2;
    return decimation;
}

LongBand::LongBand(int mainFrameSize, int channels, double sampleRateHz, const FrameTraits& traits)
    : mostHeldRestlessness_(traits.mostHeldRestlessness),
      decimation_(decimationFor(mainFrameSize, sampleRateHz)), bins_(2 * mainFrameSize / decimation_),
      usableBins_((bins_ / 2 - guardBins) / mainBinsPerCell * mainBinsPerCell),
      turned_(channels, transform::Spectrum(bins_ + 1)),
      restlessness_(channels, Floats(usableBins_ / mainBinsPerCell)), held_(channels, Floats(usableBins_)),
      toTime_(bins_), toMain_(bins_ / 2), cut_(bins_ / 2 + 1), taper_(bins_) {
    tracker_.prepare(Resolution::longBand, 2 * mainFrameSize, bins_, channels, sampleRateHz, traits);
    windows_.prepare(2 * mainFrameSize);
}

void LongBand::reset() {
    tracker_.reset();
    for (std::vector<Floats>* arrays : {&held_, &restlessness_})
        for (Floats& values : *arrays)
            std::ranges::fill(values, 0.0F);
}

void LongBand::mergeInto(PhaseTracker& main, std::span<const float> mainWindow, Spectra& mainTurned) {
    tracker_.turn(turned_);

    const auto startSample =
        static_cast<int>(main.centreSample() - tracker_.centreSample()) + main.frameSize();
    const std::span<const float> longWindow = windows_[tracker_.window()].subspan(startSample);
    const float scale = static_cast<float>(decimation_) / static_cast<float>(2 * tracker_.frameSize());
    for (int n = 0; n < bins_; ++n)
        taper_[n] = scale * mainWindow[n * decimation_] / longWindow[n * decimation_];

    for (int channel = 0; channel < main.channels(); ++channel) {
        shareAngles(main.peaks(channel), channel);
        cutDown(channel, startSample / decimation_, mainTurned[channel]);
    }
}

void LongBand::choosePeaks(const PhaseTracker& main, bool jumped) {
    const float newShare = jumped ? 1 : newestFrameShare;
    for (int channel = 0; channel < main.channels(); ++channel) {
        Floats& restlessness = restlessness_[channel];
        for (int cell = 0; cell < std::ssize(restlessness); ++cell)
            restlessness[cell] +=
                newShare * (restlessnessAround(tracker_.peaks(channel), cell) - restlessness[cell]);
        for (int bin = 0; bin < usableBins_; ++bin) {
            const int peak = main.peaks(channel).peakOfBin()[bin];
            held_[channel][bin] =
                peak < usableBins_ && restlessness[peak / mainBinsPerCell] < mostHeldRestlessness_ ? 1 : 0;
        }
    }
}

// How fast the long frame's magnitudes change, in the square of their own size per window.
float LongBand::restlessnessAround(const PeakTrack& peaks, int cell) const {
    constexpr int cellBins = 2 * mainBinsPerCell;
    float change = 0, power = 0;
    for (int bin = std::max(0, cell * cellBins - mainBinsPerCell);
         bin < (cell + 1) * cellBins + mainBinsPerCell; ++bin) {
        const float step = peaks.magnitudes()[bin] - peaks.magnitudesBefore()[bin];
        change += step * step;
        power += peaks.power()[bin];
    }
    const float hopWindows =
        static_cast<float>(tracker_.hopSamples()) / static_cast<float>(2 * tracker_.frameSize());
    return std::min(2 * mostHeldRestlessness_, change / (power * hopWindows * hopWindows + 1e-30F));
}

void LongBand::shareAngles(PeakTrack& main, int channel) {
    const std::span<float> longAngles = tracker_.peaks(channel).angles();
    const std::span<float> mainAngles = main.angles();
    for (int bin = 0; bin < usableBins_; ++bin) {
        if (held_[channel][bin] != 0)
            mainAngles[bin] = longAngles[2 * bin];
        else
            longAngles[2 * bin] = longAngles[2 * bin + 1] = mainAngles[bin];
    }
}

// Two small FFTs: the band as a decimated signal, its middle under the main window, and back.
void LongBand::cutDown(int channel, int firstSample, transform::Spectrum& main) {
    const float* samples = toTime_.inverse(turned_[channel], 1).data() + firstSample;
    float* tapered = toMain_.input().data();
    for (int n = 0; n < std::ssize(taper_); ++n)
        tapered[n] = samples[n] * taper_[n];
    toMain_.forward(cut_);

    const Floats& held = held_[channel];
    for (int bin = 0; bin < usableBins_; ++bin) {
        main.real[bin] = held[bin] != 0 ? cut_.real[bin] : main.real[bin];
        main.imag[bin] = held[bin] != 0 ? cut_.imag[bin] : main.imag[bin];
    }
}

} // namespace lapse::vocoder
