#include "TableTwo.h"

#include "Recording.h"
#include "Transform/SplitFft.h"

#include <lapse/Renderer.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::reproduction {
namespace {

class MemorySource final : public AudioSource {
public:
    explicit MemorySource(std::span<const float> audio) : left_(audio) {}

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t count = std::min(interleaved.size(), left_.size());
        std::copy_n(left_.begin(), count, interleaved.begin());
        left_ = left_.subspan(count);
        return count;
    }

private:
    std::span<const float> left_;
};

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

template <typename Source>
std::vector<float> renderMono(Source& source, double sampleRateHz, std::optional<int> taps, double speed) {
    RenderSettings settings;
    settings.sampleRateHz = sampleRateHz;
    settings.channels = 1;
    settings.timeRatio = 1 / speed;
    settings.tone.exact = !taps;
    settings.tone.taps = taps.value_or(settings.tone.taps);
    Renderer renderer(settings, source);
    std::vector<float> output, block(4096);
    while (const std::size_t count = renderer.read(block))
        output.insert(output.end(), block.data(), block.data() + count);
    return output;
}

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

std::vector<float> productVocoder(std::span<const float> audio, double sampleRateHz, std::optional<int> taps,
                                  double speed) {
    MemorySource source(audio);
    return renderMono(source, sampleRateHz, taps, speed);
}

std::vector<float> productVocoder(MdctSource& frames, double sampleRateHz, std::optional<int> taps,
                                  double speed) {
    return renderMono(frames, sampleRateHz, taps, speed);
}

double waveformSnrDb(std::span<const float> actual, std::span<const float> exact) {
    double signal = 0, error = 0;
    for (std::size_t n = 0; n < exact.size(); ++n) {
        signal += double{exact[n]} * exact[n];
        error += std::pow(double{actual[n]} - exact[n], 2);
    }
    return 10 * std::log10(signal / error);
}

} // namespace lapse::reproduction
