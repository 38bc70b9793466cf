#include "Engine/Playback/Resampler.h"

#include <lapse/Settings.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::engine {
namespace {

// The window exp(beta (sqrt(1 - x^2) - 1)) is as good as Kaiser's and needs no Bessel function.
// Of audio that fills half the band, the images are about 95 dB down.
constexpr double windowBeta = 12;

transform::AlignedVector<float> makeSincTable() {
    constexpr int reachSamples = sincTaps / 2;
    transform::AlignedVector<float> table((sincPhases + 1) * sincTaps);
    for (int phase = 0; phase <= sincPhases / 2; ++phase) {
        const double fraction = static_cast<double>(phase) / sincPhases;
        const double sine = std::sin(std::numbers::pi * fraction) / std::numbers::pi;
        for (int tap = 0; tap < sincTaps; ++tap) {
            const int wholeSamples = reachSamples - 1 - tap;
            const double distance = wholeSamples + fraction;
            const double x = distance / reachSamples;
            const double sinc = distance == 0 ? 1 : (wholeSamples % 2 == 0 ? sine : -sine) / distance;
            const auto value = static_cast<float>(sinc * std::exp(windowBeta * (std::sqrt(1 - x * x) - 1)));
            table[phase * sincTaps + tap] = table[(sincPhases - phase) * sincTaps + sincTaps - 1 - tap] =
                value;
        }
    }
    return table;
}

} // namespace

std::optional<double> Resampler::bandLimit(double pitchRatio) {
    return pitchRatio == 1 ? std::nullopt : std::optional(std::min(1.0, 1 / pitchRatio));
}

void Resampler::prepare(int channels, int oversampling, int mostPendingKnots) {
    channels_ = channels;
    oversampling_ = oversampling;
    if (oversampling > 1)
        sincTable_ = makeSincTable();
    knots_.resize(mostPendingKnots);
}

void Resampler::reset() {
    firstKnot_ = knotCount_ = 0;
}

void Resampler::addKnot(const Knot& knot) {
    knots_[knotCount_++ % std::ssize(knots_)] = knot;
}

int Resampler::render(const vocoder::OverlapAdd& stretched, std::int64_t outputSample, float* const* output,
                      int offset, int mostSamples) {
    const auto now = static_cast<double>(outputSample);
    while (firstKnot_ + 1 < knotCount_ && knotAt(firstKnot_ + 1).outputSample <= now)
        ++firstKnot_;
    if (firstKnot_ + 1 >= knotCount_)
        return 0;

    const Knot& from = knotAt(firstKnot_);
    const Knot& to = knotAt(firstKnot_ + 1);
    const double duration = to.outputSample - from.outputSample;
    const double curvature = (to.pitchRatio - from.pitchRatio) / (2 * duration);
    const double slope =
        static_cast<double>(to.stretchedSample - from.stretchedSample) / duration - curvature * duration;
    const std::int64_t wholeSamples = stretched.finishedSamples() / oversampling_;
    const auto readable = static_cast<double>(wholeSamples - reachSamples - from.stretchedSample);
    const int inSegment = std::min(mostSamples, static_cast<int>(std::ceil(to.outputSample) - now));

    if (slope == 1 && curvature == 0 && from.outputSample == std::floor(from.outputSample)) {
        const double position = now - from.outputSample;
        const int count = std::clamp(static_cast<int>(readable - position), 0, inSegment);
        for (int channel = 0; channel < channels_; ++channel) {
            const float* samples =
                stretched.at(channel, oversampling_ * (from.stretchedSample + static_cast<int>(position)));
            if (oversampling_ == 1)
                std::copy_n(samples, count, output[channel] + offset);
            else
                for (int n = 0; n < count; ++n)
                    output[channel][offset + n] = samples[2 * n];
        }
        return count;
    }

    const int mostCount = std::min(inSegment, batchSamples);
    for (int n = 0; n < mostCount; ++n) {
        const double elapsed = now + n - from.outputSample;
        positions_[n] = 2 * elapsed * (slope + elapsed * curvature);
    }
    const auto count =
        static_cast<int>(std::lower_bound(positions_.begin(), positions_.begin() + mostCount, 2 * readable) -
                         positions_.begin());
    std::array<const float*, limits::maxChannels> inputs{};
    std::array<float*, limits::maxChannels> outputs{};
    for (int channel = 0; channel < channels_; ++channel) {
        inputs[channel] = stretched.at(channel, 2 * from.stretchedSample) + 1 - sincTaps / 2;
        outputs[channel] = output[channel] + offset;
    }
    kernel_->interpolate(sincTable_.data(), positions_.data(), count, inputs.data(), outputs.data(),
                         channels_);
    return count;
}

} // namespace lapse::engine
