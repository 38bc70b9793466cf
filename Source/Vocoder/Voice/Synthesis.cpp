#include "Vocoder/Voice/Synthesis.h"

namespace lapse::vocoder {

Synthesis::Synthesis(int frameSize, int channels, int oversampling, int keptSamples)
    : frameSize_(frameSize), oversampling_(oversampling), analysisWindow_(oversampling * frameSize),
      padded_(oversampling * frameSize + 1), toTime_(oversampling * frameSize),
      output_(channels, oversampling * frameSize, oversampling * keptSamples) {}

void Synthesis::add(const Spectra& spectra, std::int64_t centreSample, int analysisHalfSamples,
                    Halves halves) {
    const int size = oversampling_ * frameSize_;
    const auto oversampled = [this](Halves plain) {
        return Halves{oversampling_ * plain.before, oversampling_ * plain.after};
    };
    output_.beginFrame(
        oversampling_ * centreSample - size,
        {analysisWindow_.shaped(oversampled({analysisHalfSamples, analysisHalfSamples})) - size,
         static_cast<std::size_t>(2 * size)},
        oversampling_ * centreSample, oversampled(halves));
    const float gain = 1 / static_cast<float>(2 * frameSize_);
    for (int channel = 0; channel < std::ssize(spectra); ++channel)
        output_.add(channel, toTime_.inverse(padded(spectra[channel]), gain).data());
}

const transform::Spectrum& Synthesis::padded(const transform::Spectrum& spectrum) {
    if (oversampling_ == 1)
        return spectrum;
    std::copy_n(spectrum.real.begin(), frameSize_, padded_.real.begin());
    std::copy_n(spectrum.imag.begin(), frameSize_, padded_.imag.begin());
    padded_.real[frameSize_] = spectrum.real[frameSize_] / 2; // it now has a mirror image
    return padded_;
}

} // namespace lapse::vocoder
