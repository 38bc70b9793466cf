// The converter by itself: three MDCT frames become a DFT frame, with no samples in between. For each target
// SNR this finds the fewest taps, and compares the result with a DFT of the samples.

#include <lapse/Accuracy.h>
#include <lapse/Converter.h>
#include <lapse/Windows.h>

#include <cmath>
#include <cstdio>
#include <numbers>
#include <random>

constexpr int frameSize = 1024; // M: a frame has M coefficients, and covers 2M samples
constexpr double step = std::numbers::pi / frameSize;

/// What a decoder would hand you. Mind its scale: the converter takes the orthonormal MDCT.
std::vector<float> mdct(const float* samples, const std::vector<float>& window) {
    std::vector<float> frame(frameSize);
    for (int l = 0; l < frameSize; ++l) {
        double sum = 0;
        for (int n = 0; n < 2 * frameSize; ++n)
            sum += window[n] * samples[n] * std::cos(step * (n + 0.5 + frameSize / 2.0) * (l + 0.5));
        frame[l] = static_cast<float>(std::sqrt(2.0 / frameSize) * sum);
    }
    return frame;
}

std::vector<std::complex<double>> dft(const float* samples, const std::vector<float>& window) {
    std::vector<std::complex<double>> bins(frameSize + 1);
    for (int k = 0; k <= frameSize; ++k)
        for (int n = 0; n < 2 * frameSize; ++n)
            bins[k] += double{window[n]} * samples[n] * std::polar(1.0, -step * n * k);
    return bins;
}

int main() try {
    std::vector<float> noise(4 * frameSize);
    std::mt19937 random(1);
    for (float& sample : noise)
        sample = std::uniform_real_distribution<float>(-1, 1)(random);

    // The two windows need not be alike. The DFT frame covers the same samples as `current`.
    const auto kbd = lapse::makeWindow(lapse::MdctWindow::kbd, frameSize);
    const auto hann = lapse::makeWindow(lapse::DftWindow::hann, frameSize);
    const auto previous = mdct(&noise[0], kbd);
    const auto current = mdct(&noise[frameSize], kbd);
    const auto next = mdct(&noise[2 * frameSize], kbd);
    const auto exact = dft(&noise[frameSize], hann);

    const lapse::AccuracyModel model(kbd, hann);
    for (const double targetDb : {40, 60, 80}) {
        const int taps = model.fewestTapsFor(targetDb, 128).value();
        lapse::Converter converter({.mdctWindow = kbd, .dftWindow = hann, .taps = taps});
        std::vector<std::complex<float>> bins(frameSize + 1);
        converter.convert({previous, current, next}, bins); // only this is needed for each frame

        double signal = 0, error = 0;
        for (int k = 0; k <= frameSize; ++k) {
            signal += std::norm(exact[k]);
            error += std::norm(exact[k] - std::complex<double>(bins[k]));
        }
        std::printf("for %.0f dB, %d taps: predicted %.1f dB, measured %.1f dB\n", targetDb, taps,
                    model.predict(taps).snrDb, 10 * std::log10(signal / error));
    }
} catch (const std::exception& error) { // bad settings throw, and name the cause
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
