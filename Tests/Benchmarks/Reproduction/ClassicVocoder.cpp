#include "ClassicVocoder.h"

#include "Recording.h"
#include "Transform/SplitFft.h"

#include <cmath>
#include <complex>
#include <utility>

namespace lapse::reproduction {
namespace {

/// A DFT frame as magnitudes and phasors of length 1.
struct PolarFrame {
    explicit PolarFrame(const transform::Spectrum& spectrum)
        : magnitudes(spectrum.bins), phases(spectrum.bins) {
        for (int k = 0; k < spectrum.bins; ++k) {
            const std::complex<double> bin(spectrum.real[k], spectrum.imag[k]);
            magnitudes[k] = std::sqrt(std::norm(bin));
            phases[k] = magnitudes[k] > 0 ? bin / magnitudes[k] : 1.0;
        }
    }

    std::vector<double> magnitudes;
    std::vector<std::complex<double>> phases;
};

} // namespace

std::vector<float> classicVocoder(const transform::FrameRing& frames, conversion::Method& method,
                                  std::span<const float> window, double speed) {
    const int size = frames.frameSize();
    transform::Spectrum spectrum(size + 1);
    const auto analyse = [&](std::int64_t block) {
        method.convert(frames, {0, block * size, window, {0, size + 1}}, spectrum);
        return PolarFrame(spectrum);
    };
    std::int64_t block = 0;
    PolarFrame before = analyse(0), after = analyse(1);
    std::vector<std::complex<double>> phases = before.phases;
    transform::SplitFft fft(size);
    std::vector<float> output(size);
    for (std::int64_t step = 0;; ++step) {
        const double position = static_cast<double>(step) * speed;
        if (position >= static_cast<double>(dftFrameCount(frames) - 1))
            return output;
        for (; static_cast<double>(block + 1) <= position; ++block)
            before = std::exchange(after, analyse(block + 2));

        for (int k = 0; k <= size; ++k) {
            const std::complex<double> bin =
                std::lerp(before.magnitudes[k], after.magnitudes[k], position - static_cast<double>(block)) *
                phases[k];
            spectrum.real[k] = static_cast<float>(bin.real());
            spectrum.imag[k] = static_cast<float>(bin.imag());
            // Both hops are M, so the advance needs no unwrapping.
            phases[k] *= after.phases[k] * std::conj(before.phases[k]);
        }
        const std::span<const float> samples = fft.inverse(spectrum, 0.5F / static_cast<float>(size));
        output.resize(output.size() + size);
        for (int n = 0; n < 2 * size; ++n)
            output[step * size + n] += window[n] * samples[n];
    }
}

} // namespace lapse::reproduction
