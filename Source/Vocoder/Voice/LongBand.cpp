#include "Vocoder/Voice/LongBand.h"

#include "Vocoder/Analysis/FluxMeter.h"

namespace lapse::vocoder {

LongBand::LongBand(const Layout& layout)
    : bins_(layout.longBins()), steadyBins_(FluxMeter::steadyBins(layout)),
      rotator_(2 * layout.frameSize, bins_, layout), turned_(layout.channels, transform::Spectrum(bins_ + 1)),
      toTime_(bins_), toMain_(bins_ / 2), cut_(bins_ / 2 + 1) {
    const int step = layout.decimation();
    for (std::size_t index = 0; index < tapers_.size(); ++index) {
        const std::vector<float> main = makeWindow(static_cast<DftWindow>(index), layout.frameSize);
        const std::vector<float> whole = makeWindow(static_cast<DftWindow>(index), 2 * layout.frameSize);
        for (int n = 0; n < 2 * layout.frameSize; n += step)
            tapers_[index].push_back(main[n] / whole[layout.frameSize + n]);
    }
}

void LongBand::mergeInto(const Analysis& analysis, PhaseRotator& main, Spectra& mainTurned) {
    rotator_.turn(analysis.longBand, turned_);
    const Floats& taper = tapers_[static_cast<std::size_t>(analysis.options.window)];
    for (int channel = 0; channel < std::ssize(turned_); ++channel) {
        // Two small FFTs: the band as a decimated signal, its middle under the main window, and back.
        const std::span<const float> samples =
            toTime_.inverse(turned_[channel], 0.5F / static_cast<float>(bins_));
        kernels_->multiply(&samples[bins_ / 2], taper.data(), toMain_.input().data(), bins_);
        toMain_.forward(cut_);

        const Floats& steady = analysis.channels[channel].steady;
        const std::span<float> longAngles = rotator_.angles(channel), mainAngles = main.angles(channel);
        for (int bin = 0; bin < steadyBins_; ++bin) {
            if (steady[bin] != 0) {
                mainTurned[channel].real[bin] = cut_.real[bin];
                mainTurned[channel].imag[bin] = cut_.imag[bin];
                mainAngles[bin] = longAngles[2 * bin];
            } else {
                longAngles[2 * bin] = longAngles[2 * bin + 1] = mainAngles[bin];
            }
        }
    }
}

} // namespace lapse::vocoder
