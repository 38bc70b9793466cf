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
      turned_(channels, transform::Spectrum(bins_ + 1)), restlessness_(usableBins_ / mainBinsPerCell),
      held_(transform::roundUpToLanes(mainFrameSize + 1)), toTime_(bins_), toMain_(bins_ / 2),
      cut_(bins_ / 2 + 1), taper_(bins_) {
    tracker_.prepare(Resolution::longBand, 2 * mainFrameSize, bins_, channels, sampleRateHz, traits);
    windows_.prepare(2 * mainFrameSize);
}

void LongBand::reset() {
    tracker_.reset();
    std::ranges::fill(held_, 0.0F);
    std::ranges::fill(restlessness_, 0.0F);
}

void LongBand::mergeInto(PhaseTracker& main, std::span<const float> mainWindow, Spectra& mainTurned,
                         bool jumped) {
    tracker_.turn(turned_);
    choosePeaks(main, jumped);
    shareAngles(main);

    const auto startSample =
        static_cast<int>(main.centreSample() - tracker_.centreSample()) + main.frameSize();
    const std::span<const float> longWindow = windows_[tracker_.window()].subspan(startSample);
    const float scale = static_cast<float>(decimation_) / static_cast<float>(2 * tracker_.frameSize());
    for (int n = 0; n < bins_; ++n)
        taper_[n] = scale * mainWindow[n * decimation_] / longWindow[n * decimation_];

    for (std::size_t channel = 0; channel < turned_.size(); ++channel)
        cutDown(turned_[channel], startSample / decimation_, mainTurned[channel]);
}

void LongBand::choosePeaks(const PhaseTracker& main, bool jumped) {
    const float newShare = jumped ? 1 : newestFrameShare;
    for (int cell = 0; cell < std::ssize(restlessness_); ++cell)
        restlessness_[cell] += newShare * (restlessnessAround(cell) - restlessness_[cell]);
    for (int bin = 0; bin < usableBins_; ++bin) {
        const int peak = main.peakOfBin()[bin];
        held_[bin] =
            peak < usableBins_ && restlessness_[peak / mainBinsPerCell] < mostHeldRestlessness_ ? 1 : 0;
    }
}

// How fast the long frame's magnitudes change, in the square of their own size per window.
float LongBand::restlessnessAround(int cell) const {
    constexpr int cellBins = 2 * mainBinsPerCell;
    float change = 0, power = 0;
    for (int bin = std::max(0, cell * cellBins - mainBinsPerCell);
         bin < (cell + 1) * cellBins + mainBinsPerCell; ++bin) {
        const float step = tracker_.magnitudes()[bin] - tracker_.magnitudesBefore()[bin];
        change += step * step;
        power += tracker_.power()[bin];
    }
    const float hopWindows =
        static_cast<float>(tracker_.hopSamples()) / static_cast<float>(2 * tracker_.frameSize());
    return std::min(2 * mostHeldRestlessness_, change / (power * hopWindows * hopWindows + 1e-30F));
}

void LongBand::shareAngles(PhaseTracker& main) {
    const std::span<float> longAngles = tracker_.angles();
    const std::span<float> mainAngles = main.angles();
    for (int bin = 0; bin < usableBins_; ++bin) {
        if (held_[bin] != 0)
            mainAngles[bin] = longAngles[2 * bin];
        else
            longAngles[2 * bin] = longAngles[2 * bin + 1] = mainAngles[bin];
    }
}

// Two small FFTs: the band as a decimated signal, its middle under the main window, and back.
void LongBand::cutDown(const transform::Spectrum& spectrum, int firstSample, transform::Spectrum& main) {
    const float* samples = toTime_.inverse(spectrum, 1).data() + firstSample;
    float* tapered = toMain_.input().data();
    for (int n = 0; n < std::ssize(taper_); ++n)
        tapered[n] = samples[n] * taper_[n];
    toMain_.forward(cut_);

    for (int bin = 0; bin < usableBins_; ++bin) {
        main.real[bin] = held_[bin] != 0 ? cut_.real[bin] : main.real[bin];
        main.imag[bin] = held_[bin] != 0 ? cut_.imag[bin] : main.imag[bin];
    }
}

} // namespace lapse::vocoder
