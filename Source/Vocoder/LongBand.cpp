#include "Vocoder/LongBand.h"
#include "Vocoder/Knob.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

// Cutting the window spreads each bin over its neighbours, so the band's top is not used.
constexpr int guardBins = 12;

} // namespace

void LongBand::prepare(int resolution, int frameSize, int channels, double sampleRateHz, double leastBandHz) {
    // The shorter frame starts on its own offset grid, which must fall on the decimated samples.
    const int shorterGridStep = frameSize / 2 / offsetsPerFrame;
    for (decimation_ = 1;
         shorterGridStep % (2 * decimation_) == 0 && sampleRateHz / (4 * decimation_) >= leastBandHz;)
        decimation_ *= 2;

    const int bins = frameSize / decimation_;
    tracker_.prepare(resolution, frameSize, bins, channels, sampleRateHz);
    windows_.prepare(frameSize);
    turned_.assign(channels, transform::Spectrum(bins));

    const int cells = (bins / 2 - guardBins) / binsPerCell;
    usableBins_ = cells * binsPerCell;
    longFlatness_.prepare(cells);
    shortFlatness_.prepare(cells);
    advantage_.resize(cells);
    held_.resize(usableBins_);

    toTime_ = std::make_unique<transform::InverseRealFft>(2 * bins);
    toShorter_ = std::make_unique<transform::RealFft>(bins);
    taper_.resize(bins);
}

void LongBand::reset() {
    tracker_.reset();
    std::ranges::fill(held_, 0);
}

void LongBand::mergeInto(PhaseTracker& shorter, const transform::WindowBank& shorterWindows,
                         Spectra& shorterTurned, const FramePlan& plan) {
    choosePeaks(shorter, plan);
    shareAngles(shorter);

    const auto startSample =
        static_cast<int>(shorter.centreSample() - tracker_.centreSample()) + shorter.frameSize();
    const std::span<const float> longWindow = windows_[tracker_.window()].subspan(startSample);
    const std::span<const float> shortWindow = shorterWindows[shorter.window()];
    const float scale = static_cast<float>(decimation_) / static_cast<float>(2 * tracker_.frameSize());
    for (int n = 0; n < std::ssize(taper_); ++n)
        taper_[n] = scale * shortWindow[n * decimation_] / longWindow[n * decimation_];

    for (std::size_t channel = 0; channel < turned_.size(); ++channel)
        cutDown(turned_[channel], startSample / decimation_, shorterTurned[channel]);
}

void LongBand::choosePeaks(const PhaseTracker& shorter, const FramePlan& plan) {
    const int reachCells = static_cast<int>(KNOB(reach, 2));
    const auto longFlatness = longFlatness_.measure(tracker_, 2 * binsPerCell, reachCells);
    const auto shortFlatness = shortFlatness_.measure(shorter, binsPerCell, reachCells);
    const float newShare = plan.jumped ? 1 : KNOBF(choosesmooth, 0.3);
    for (std::size_t cell = 0; cell < advantage_.size(); ++cell) {
        const float advantage =
            (shortFlatness[cell] - longFlatness[cell]) / (shortFlatness[cell] + longFlatness[cell]);
        advantage_[cell] += newShare * (advantage - advantage_[cell]);
    }
    const float least = isTop ? KNOBF(adv, 0.05) : KNOBF(adv1, 0.0);
    for (int bin = 0; bin < usableBins_; ++bin) {
        const int peak = shorter.peakOfBin()[bin];
        held_[bin] = peak < usableBins_ && advantage_[peak / binsPerCell] > least ? 1 : 0;
    }
}

void LongBand::shareAngles(PhaseTracker& shorter) {
    const std::span<float> longAngles = tracker_.angles();
    const std::span<float> shortAngles = shorter.angles();
    for (int bin = 0; bin < usableBins_; ++bin) {
        if (holds(bin))
            shortAngles[bin] = longAngles[2 * bin];
        else
            longAngles[2 * bin] = longAngles[2 * bin + 1] = shortAngles[bin];
    }
}

// Two small FFTs: the band as a decimated signal, its middle under the shorter window, and back.
void LongBand::cutDown(const transform::Spectrum& spectrum, int firstSample, transform::Spectrum& shorter) {
    const std::span<std::complex<float>> band = toTime_->input();
    for (int bin = 0; bin < spectrum.bins; ++bin)
        band[bin] = {spectrum.real[bin], spectrum.imag[bin]};
    band[spectrum.bins] = 0;
    toTime_->run();

    const float* samples = toTime_->output().data() + firstSample;
    float* tapered = toShorter_->input().data();
    for (int n = 0; n < std::ssize(taper_); ++n)
        tapered[n] = samples[n] * taper_[n];
    toShorter_->run();

    const std::span<const std::complex<float>> cut = toShorter_->output();
    for (int bin = 0; bin < usableBins_; ++bin) {
        shorter.real[bin] = held_[bin] != 0 ? cut[bin].real() : shorter.real[bin];
        shorter.imag[bin] = held_[bin] != 0 ? cut[bin].imag() : shorter.imag[bin];
    }
}

} // namespace lapse::vocoder
