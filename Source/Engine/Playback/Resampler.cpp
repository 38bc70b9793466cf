#include "Engine/Playback/Resampler.h"

#include <lapse/Settings.h>

#include <algorithm>
#include <cassert>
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

Resampler::Segment::Segment(const Knot& first, const Knot& second)
    : from(first), endSample(static_cast<std::int64_t>(std::ceil(second.outputSample))) {
    const double duration = second.outputSample - first.outputSample;
    curvature = (second.pitchRatio - first.pitchRatio) / (2 * duration);
    slope =
        static_cast<double>(second.stretchedSample - first.stretchedSample) / duration - curvature * duration;
}

Resampler::Resampler(int channels, int oversampling, int mostPendingKnots)
    : channels_(channels), oversampling_(oversampling), knots_(mostPendingKnots) {
    if (oversampling > 1)
        sincTable_ = makeSincTable();
}

void Resampler::reset() {
    firstKnot_ = knotCount_ = 0;
}

void Resampler::addKnot(const Knot& knot) {
    knots_[knotCount_++ % std::ssize(knots_)] = knot;
    // A voice that is silent is not rendered, and leaves its knots unused.
    firstKnot_ = std::max(firstKnot_, knotCount_ - std::ssize(knots_));
}

std::int64_t Resampler::endSample(const vocoder::OverlapAdd& stretched) const {
    const std::int64_t readableSample = stretched.closedSamples() / oversampling_ - reachSamples;
    std::int64_t index = knotCount_ - 1;
    while (index > firstKnot_ && knotAt(index).stretchedSample > readableSample)
        --index;
    auto sample = static_cast<std::int64_t>(std::ceil(knotAt(index).outputSample));
    if (index == knotCount_ - 1)
        return sample;

    const Segment segment(knotAt(index), knotAt(index + 1));
    const auto readable = static_cast<double>(readableSample - segment.from.stretchedSample);
    for (std::int64_t end = segment.endSample; sample < end;) {
        const std::int64_t middle = sample + (end - sample) / 2;
        if (segment.distanceAt(static_cast<double>(middle)) < readable)
            sample = middle + 1;
        else
            end = middle;
    }
    return sample;
}

void Resampler::render(const vocoder::OverlapAdd& stretched, std::int64_t outputSample, float* const* output,
                       int offset, int samples) {
    for (int count = 0; samples > 0; samples -= count, offset += count, outputSample += count) {
        const auto now = static_cast<double>(outputSample);
        while (knotAt(firstKnot_ + 1).outputSample <= now)
            ++firstKnot_;
        assert(firstKnot_ + 1 < knotCount_);
        const Segment segment(knotAt(firstKnot_), knotAt(firstKnot_ + 1));
        const Knot& from = segment.from;
        count = static_cast<int>(std::min<std::int64_t>(samples, segment.endSample - outputSample));
        if (segment.slope == 1 && segment.curvature == 0 &&
            from.outputSample == std::floor(from.outputSample)) {
            copy(stretched, from.stretchedSample + static_cast<int>(now - from.outputSample), output, offset,
                 count);
            continue;
        }

        assert(oversampling_ == 2);
        count = std::min(count, batchSamples);
        for (int n = 0; n < count; ++n)
            positions_[n] = 2 * segment.distanceAt(now + n);
        std::array<const float*, limits::maxChannels> inputs{};
        std::array<float*, limits::maxChannels> outputs{};
        for (int channel = 0; channel < channels_; ++channel) {
            inputs[channel] = stretched.at(channel, 2 * from.stretchedSample + 1 - sincTaps / 2);
            outputs[channel] = output[channel] + offset;
        }
        kernel_->interpolate(sincTable_.data(), positions_.data(), count, inputs.data(), outputs.data(),
                             channels_);
    }
}

void Resampler::copy(const vocoder::OverlapAdd& stretched, std::int64_t firstSample, float* const* output,
                     int offset, int samples) const {
    for (int channel = 0; channel < channels_; ++channel) {
        const float* values = stretched.at(channel, oversampling_ * firstSample);
        if (oversampling_ == 1)
            std::copy_n(values, samples, output[channel] + offset);
        else
            for (int n = 0; n < samples; ++n)
                output[channel][offset + n] = values[2 * n];
    }
}

} // namespace lapse::engine
