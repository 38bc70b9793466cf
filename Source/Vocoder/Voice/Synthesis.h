#pragma once

#include "Transform/SplitFft.h"
#include "Vocoder/Voice/OverlapAdd.h"

namespace lapse::vocoder {

/// Turns spectra into stretched audio, at its own rate or at twice that. Padding the inverse FFT is the
/// cheapest way to oversample, and lets the resampler do with a very short filter.
class Synthesis {
public:
    /// `oversampling` is 1 or 2. At least `keptSamples` finished samples stay readable.
    Synthesis(int frameSize, int channels, int oversampling, int keptSamples);
    void reset(std::int64_t firstSample) { output_.reset(oversampling_ * firstSample); }

    /// Adds a frame that was taken under a Hann window of `analysisHalfSamples`.
    void add(const Spectra& spectra, std::int64_t centreSample, int analysisHalfSamples, Halves halves);

    /// No later frame reaches below `sample`.
    void finishUpTo(std::int64_t sample) { output_.finishUpTo(oversampling_ * sample); }

    /// Unlike everything else here, it counts samples at the oversampled rate.
    [[nodiscard]] const OverlapAdd& output() const { return output_; }

private:
    const transform::Spectrum& padded(const transform::Spectrum& spectrum);

    int frameSize_, oversampling_;
    HannWindow analysisWindow_;
    transform::Spectrum padded_;
    transform::SplitFft toTime_;
    OverlapAdd output_;
};

} // namespace lapse::vocoder
