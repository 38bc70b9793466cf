#include "Vocoder/LevelKeeper.h"
#include "Vocoder/Knob.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace lapse::vocoder {

void LevelKeeper::prepare(int frameSize, double /*sampleRateHz*/) {
    frameSize_ = frameSize;
    bandEdges_ = {0};
    while (bandEdges_.back() < frameSize)
        bandEdges_.push_back(std::min(
            frameSize, bandEdges_.back() + std::max(static_cast<int>(KNOB(bandmin, 4)),
                                                    static_cast<int>(bandEdges_.back() / KNOB(banddiv, 4)))));
    const std::size_t bands = bandEdges_.size() - 1;
    for (Expectation& expectation : expectations_)
        expectation.bandPowers.resize(bands);
    for (auto* values : {&expectedPowers_, &foundPowers_, &bandGains_})
        values->resize(bands);
    fft_ = std::make_unique<transform::RealFft>(2 * frameSize);
    binPowers_.resize(frameSize);
    gains_.resize(transform::roundUpToLanes(frameSize + 1));
}

void LevelKeeper::reset() {
    notedCount_ = checkedCount_ = 0;
    nextNotedSample_ = std::numeric_limits<std::int64_t>::min();
    std::ranges::fill(expectedPowers_, 0.0F);
    std::ranges::fill(foundPowers_, 0.0F);
    std::ranges::fill(bandGains_, 1.0F);
    std::ranges::fill(gains_, 1.0F);
}

void LevelKeeper::expect(const Spectra& frame, std::int64_t startSample, DftWindow window) {
    if (startSample < nextNotedSample_ || notedCount_ - checkedCount_ == std::ssize(expectations_))
        return;
    nextNotedSample_ = startSample + static_cast<int>(frameSize_ * KNOB(levelevery, 0.85));

    std::ranges::fill(binPowers_, 0.0F);
    for (const transform::Spectrum& spectrum : frame)
        for (int bin = 0; bin < frameSize_; ++bin)
            binPowers_[bin] +=
                spectrum.real[bin] * spectrum.real[bin] + spectrum.imag[bin] * spectrum.imag[bin];

    Expectation& expectation = expectations_[notedCount_++ % std::ssize(expectations_)];
    expectation.startSample = startSample;
    expectation.window = window;
    for (std::size_t band = 0; band < bandGains_.size(); ++band)
        expectation.bandPowers[band] =
            std::reduce(binPowers_.begin() + bandEdges_[band], binPowers_.begin() + bandEdges_[band + 1]);
}

void LevelKeeper::check(const OverlapAdd& output, int channels, const transform::WindowBank& windows,
                        bool neutral) {
    for (; checkedCount_ < notedCount_; ++checkedCount_) {
        const Expectation& expectation = expectations_[checkedCount_ % std::ssize(expectations_)];
        if (expectation.startSample + 2 * frameSize_ > output.finishedSamples())
            return;
        if (!neutral)
            measureOutput(output, channels, windows[expectation.window], expectation.startSample);

        const float memory = KNOBF(levelmem, 0.9);
        for (std::size_t band = 0; band < bandGains_.size(); ++band) {
            if (neutral) {
                expectedPowers_[band] = foundPowers_[band] = 0;
                bandGains_[band] = std::max(1.0F, bandGains_[band] - 0.03F);
                continue;
            }
            const float found =
                std::reduce(binPowers_.begin() + bandEdges_[band], binPowers_.begin() + bandEdges_[band + 1]);
            const float expected = expectation.bandPowers[band];
            const float weight = std::pow(expected + found + 1e-20F, -KNOBF(levelw, 0));
            expectedPowers_[band] = memory * expectedPowers_[band] + weight * expected;
            foundPowers_[band] = memory * foundPowers_[band] + weight * found;
            const float loss = foundPowers_[band] > 0 ? expectedPowers_[band] / foundPowers_[band] : 1;
            bandGains_[band] = std::sqrt(std::clamp(loss - KNOBF(dead, 0.02), 1.0F, KNOBF(maxloss, 2)));
        }
        updateGains();
    }
}

void LevelKeeper::measureOutput(const OverlapAdd& output, int channels, std::span<const float> window,
                                std::int64_t startSample) {
    std::ranges::fill(binPowers_, 0.0F);
    for (int channel = 0; channel < channels; ++channel) {
        std::transform(window.begin(), window.end(), output.at(channel, startSample), fft_->input().begin(),
                       std::multiplies<>());
        fft_->run();
        const std::complex<float>* bins = fft_->output().data();
        for (int bin = 0; bin < frameSize_; ++bin)
            binPowers_[bin] += bins[bin].real() * bins[bin].real() + bins[bin].imag() * bins[bin].imag();
    }
}

// Straight lines between the bands' centres: a step would smear attacks.
void LevelKeeper::updateGains() {
    int bin = 0;
    float gain = bandGains_.front();
    for (std::size_t band = 0; band < bandGains_.size(); ++band) {
        const int centre = (bandEdges_[band] + bandEdges_[band + 1]) / 2;
        const float slope = (bandGains_[band] - gain) / static_cast<float>(std::max(1, centre - bin));
        for (int step = 0; bin + step < centre; ++step)
            gains_[bin + step] = gain + slope * static_cast<float>(step);
        bin = centre;
        gain = bandGains_[band];
    }
    std::fill(gains_.begin() + bin, gains_.end(), gain);
}

} // namespace lapse::vocoder
