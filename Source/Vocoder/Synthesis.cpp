#include "Vocoder/Synthesis.h"

#include <algorithm>

namespace lapse::vocoder {
namespace {

// The DFT windows are sums of a few cosines, so they are periodic, and smooth enough for a cubic.
std::vector<float> withMidpoints(const std::vector<float>& window) {
    const std::size_t size = window.size();
    std::vector<float> doubled(2 * size);
    for (std::size_t n = 0; n < size; ++n) {
        const auto at = [&](std::size_t index) { return window[index < size ? index : index - size]; };
        doubled[2 * n] = window[n];
        doubled[2 * n + 1] = (9 * (at(n) + at(n + 1)) - at(n + size - 1) - at(n + 2)) / 16;
    }
    return doubled;
}

} // namespace

Synthesis::Synthesis(int frameSize, int channels, int oversampling, int keptSamples)
    : frameSize_(frameSize), oversampling_(oversampling), padded_(oversampling * frameSize + 1),
      toTime_(oversampling * frameSize) {
    for (std::size_t index = 0; index < analysisWindows_.size(); ++index) {
        const std::vector<float> window = makeWindow(static_cast<DftWindow>(index), frameSize);
        analysisWindows_[index] = oversampling == 1 ? window : withMidpoints(window);
    }
    output_.prepare(channels, oversampling * frameSize, oversampling * keptSamples);
}

void Synthesis::add(const Spectra& spectra, DftWindow window, const FramePlan& plan,
                    std::int64_t startSample) {
    output_.beginFrame(oversampling_ * startSample, analysisWindows_[static_cast<std::size_t>(window)],
                       oversampling_ * plan.stretchedSample, oversampling_ * plan.synthesisHalfSamples);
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
