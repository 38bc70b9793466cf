#include "Vocoder/Analysis/FluxMeter.h"

namespace lapse::vocoder {
namespace {

// A cell is as wide as a partial's main lobe.
constexpr int mainBinsPerCell = 4;

// Cutting the long window down spreads each bin over its neighbours, so the band's top is not used.
constexpr int guardBins = 12;

// Higher up, the ear hears close partials as one band's envelope, such as a rattle's, which a long window
// would blur. So they must be steadier to get it.
constexpr double resolvedHz = 800;

// The newest frame's share in the smoothed flux, and the hop below which it counts for less.
constexpr float newestFrameShare = 0.3F, fullHopFrames = 0.1F;

} // namespace

int FluxMeter::steadyBins(const Layout& layout) {
    return std::max(0, layout.longBins() / 2 - guardBins) / mainBinsPerCell * mainBinsPerCell;
}

FluxMeter::FluxMeter(const Layout& layout)
    : tuning_(layout.tuning), steadyBins_(steadyBins(layout)), bands_(layout.frameSize, layout.sampleRateHz),
      longFluxes_(layout.channels, Floats(steadyBins_ / mainBinsPerCell)),
      changes_(transform::roundUpToLanes(layout.frameSize + 1)),
      bandPowers_(ErbBands::countAt(layout.sampleRateHz)) {
    const double cellHz = mainBinsPerCell * layout.sampleRateHz / (2 * layout.frameSize);
    for (int cell = 0; cell < steadyBins_ / mainBinsPerCell; ++cell)
        steadyFluxes_.push_back(tuning_.steadyFlux *
                                static_cast<float>(std::min(1.0, resolvedHz / ((cell + 0.5) * cellHz))));
}

void FluxMeter::measure(Analysis& analysis, bool afresh) {
    const float hopsPerFrame =
        static_cast<float>(analysis.main.frameSize) / static_cast<float>(analysis.hopSamples);
    const float hopScale = hopsPerFrame * hopsPerFrame;
    const float newShare = newestFrameShare * std::min(1.0F, 1 / std::abs(hopsPerFrame * fullHopFrames));
    for (std::size_t channel = 0; channel < longFluxes_.size(); ++channel) {
        Floats& fluxes = longFluxes_[channel];
        const Peaks& peaks = analysis.main.peaks[channel];
        if (!fluxes.empty())
            measureLongBand(analysis.longBand.peaks[channel], hopScale, afresh ? 1 : newShare, fluxes);
        for (int bin = 0; bin < steadyBins_; ++bin) {
            const int peak = peaks.peakOfBin[bin];
            analysis.channels[channel].steady[bin] =
                peak < steadyBins_ && fluxes[peak / mainBinsPerCell] < steadyFluxes_[peak / mainBinsPerCell]
                    ? 1
                    : 0;
        }
        weighBands(peaks, hopScale, fluxes, analysis.channels[channel].unsteadiness);
    }
}

void FluxMeter::measureLongBand(const Peaks& peaks, float hopScale, float newShare, Floats& fluxes) const {
    constexpr int cellBins = 2 * mainBinsPerCell;
    for (int cell = 0; cell < std::ssize(fluxes); ++cell) {
        float change = 0, power = 0;
        for (int bin = std::max(0, cell * cellBins - cellBins / 2);
             bin < (cell + 1) * cellBins + cellBins / 2; ++bin) {
            const float step = peaks.magnitudes[bin] - peaks.magnitudesBefore[bin];
            change += step * step;
            power += peaks.power.data()[bin];
        }
        // Without a limit, a note would count as unsteady for long after its attack.
        const float flux = std::min(2 * tuning_.steadyFlux, hopScale * change / (power + 1e-30F));
        fluxes[cell] = newShare * flux + (1 - newShare) * fluxes[cell];
    }
}

void FluxMeter::weighBands(const Peaks& peaks, float hopScale, const Floats& longFluxes,
                           std::span<float> unsteadiness) {
    kernels_->squareChanges(peaks.magnitudes.data(), peaks.magnitudesBefore.data(), hopScale, changes_.data(),
                            static_cast<int>(changes_.size()));
    for (int bin = 0; bin < steadyBins_; ++bin)
        changes_[bin] = peaks.power.data()[bin] * longFluxes[bin / mainBinsPerCell];
    bands_.sum(changes_.data(), unsteadiness);
    bands_.sum(peaks.power.data(), bandPowers_);
    const float spared = tuning_.sparedFlux * tuning_.sparedFlux + 1e-30F;
    for (std::size_t band = 0; band < bandPowers_.size(); ++band) {
        const float flux = std::min(unsteadiness[band] / (bandPowers_[band] + 1e-30F), 1e6F);
        unsteadiness[band] = flux * flux / (flux * flux + spared);
    }
}

} // namespace lapse::vocoder
