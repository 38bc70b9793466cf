#include "Vocoder/Forecast/FrameJoiner.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::vocoder {
namespace {

// Where the last real frame overlaps the first predicted one, it counts this many times as much. So real
// audio reaches nearly to the end of its window.
constexpr float realFrameWeight = 3;

// Cutting a frame's band off sharply would make it ring to its ends, where it would no longer overlap
// smoothly.
double lowPassGain(int bin, int bins) {
    const double intoSlope = std::max(0.0, (bin + 0.5) / bins - 0.6) / 0.4;
    return 0.5 + 0.5 * std::cos(std::numbers::pi * intoSlope);
}

int placeInRing(std::int64_t index, int size) {
    return static_cast<int>((index % size + size) % size);
}

} // namespace

FrameJoiner::FrameJoiner(const Sizes& sizes, int channels, int predictedBins)
    : sizes_(sizes), channels_(channels), blockSize_(sizes.shortFrameSize / sizes.decimation),
      basisSize_(transform::roundUpToLanes(blockSize_)), ringSize_(sizes.keptFrames * blockSize_),
      samples_(2 * basisSize_), realOverlap_(blockSize_), seam_(blockSize_), predictedOverlap_(blockSize_),
      longWindow_(2 * sizes.longFrameSize / sizes.decimation), rings_(channels * ringSize_),
      tails_(channels * blockSize_), predictedTail_(blockSize_),
      longFft_(sizes.longFrameSize / sizes.decimation), allBins_(sizes.longFrameSize / sizes.decimation + 1),
      predicted_(blockSize_ + 1) {
    shortWindows_.prepare(sizes.shortFrameSize);
    longWindows_.prepare(sizes.longFrameSize);
    const bool whole = sizes.decimation == 1;
    if (whole)
        shortFft_.emplace(blockSize_);

    const int bins = whole ? predictedBins : blockSize_;
    basis_.resize(2 * bins * basisSize_);
    for (int bin = 0; bin < bins; ++bin) {
        const double gain =
            (bin == 0 ? 0.5 : 1) * (whole ? 1 : lowPassGain(bin, bins)) / sizes.shortFrameSize;
        for (int n = 0; n < blockSize_; ++n) {
            const double angle = std::numbers::pi * bin * n / blockSize_;
            basis_[2 * bin * basisSize_ + n] = static_cast<float>(gain * std::cos(angle));
            basis_[(2 * bin + 1) * basisSize_ + n] = static_cast<float>(-gain * std::sin(angle));
        }
    }
}

void FrameJoiner::setWindow(DftWindow window) {
    const int step = sizes_.decimation;
    const std::span<const float> shortWindow = shortWindows_[window];
    for (int n = 0; n < blockSize_; ++n) {
        const float rising = shortWindow[n * step], falling = shortWindow[(n + blockSize_) * step];
        const auto weigh = [&](Overlap& overlap, float earlier, float later) {
            const float sum = earlier * falling + later * rising;
            overlap.earlier[n] = earlier / sum;
            overlap.later[n] = later / sum;
        };
        // A predicted frame does not taper as a real one does, and its ends would click.
        const double angle = std::numbers::pi / 2 * (n + 0.5) / blockSize_;
        const auto up = static_cast<float>(std::sin(angle)), down = static_cast<float>(std::cos(angle));
        weigh(realOverlap_, 1, 1);
        weigh(seam_, realFrameWeight * down, up);
        weigh(predictedOverlap_, down, up);
    }
    for (int n = 0; n < std::ssize(longWindow_); ++n)
        longWindow_[n] = static_cast<float>(step) * longWindows_[window][n * step];
}

void FrameJoiner::addReal(std::int64_t frame, int channel, const transform::Spectrum& spectrum) {
    overlap(shortFft_ ? halvesOf(spectrum)
                      : halvesOf({spectrum.real.data(), spectrum.imag.data()}, blockSize_),
            realOverlap_, &tails_[channel * blockSize_], blockAt(frame, channel));
}

void FrameJoiner::addPredicted(std::int64_t endFrame, int steps, const BinPredictor& low,
                               const BinPredictor* high) {
    for (int channel = 0; channel < channels_; ++channel) {
        std::copy_n(&tails_[channel * blockSize_], blockSize_, predictedTail_.begin());
        for (int step = 0; step < steps; ++step)
            overlap(predictedHalves(step, channel, low, high), step == 0 ? seam_ : predictedOverlap_,
                    predictedTail_.data(), blockAt(endFrame + step, channel));
    }
}

FrameJoiner::Halves FrameJoiner::predictedHalves(int step, int channel, const BinPredictor& low,
                                                 const BinPredictor* high) {
    const Bins lowBins = low.predicted(step, channel);
    const int lowCount = low.design().bins.end;
    if (high == nullptr || step >= high->design().mostSteps)
        return halvesOf(lowBins, lowCount);

    const Bins highBins = high->predicted(step, channel);
    const float place = static_cast<float>(step + 1) / static_cast<float>(high->design().mostSteps + 1);
    const float fade = 1 - place * place * place * (10 - place * (15 - 6 * place));
    std::copy_n(lowBins.real, lowCount, predicted_.real.begin());
    std::copy_n(lowBins.imag, lowCount, predicted_.imag.begin());
    for (int bin = lowCount; bin < blockSize_; ++bin) {
        predicted_.real[bin] = fade * highBins.real[bin - lowCount];
        predicted_.imag[bin] = fade * highBins.imag[bin - lowCount];
    }
    return halvesOf(predicted_);
}

void FrameJoiner::transform(int channel, std::int64_t centreSample, transform::Spectrum& spectrum) {
    const float* ring = &rings_[channel * ringSize_];
    const int first = placeInRing((centreSample - sizes_.longFrameSize) / sizes_.decimation, ringSize_);
    const auto size = static_cast<int>(longWindow_.size());
    const int beforeWrap = std::min(size, ringSize_ - first);
    float* windowed = longFft_.input().data();
    transformKernels_->multiply(ring + first, longWindow_.data(), windowed, beforeWrap);
    transformKernels_->multiply(ring, longWindow_.data() + beforeWrap, windowed + beforeWrap,
                                size - beforeWrap);

    if (spectrum.bins == allBins_.bins) {
        longFft_.forward(spectrum);
        return;
    }
    longFft_.forward(allBins_);
    std::copy_n(allBins_.real.begin(), spectrum.bins, spectrum.real.begin());
    std::copy_n(allBins_.imag.begin(), spectrum.bins, spectrum.imag.begin());
}

FrameJoiner::Halves FrameJoiner::halvesOf(Bins bins, int count) {
    kernels_->sumBasis(bins.real, bins.imag, count, basis_.data(), basisSize_, samples_.data());
    return {samples_.data(), samples_.data() + basisSize_};
}

FrameJoiner::Halves FrameJoiner::halvesOf(const transform::Spectrum& whole) {
    const float* samples = shortFft_->inverse(whole, 0.5F / static_cast<float>(blockSize_)).data();
    return {samples, samples + blockSize_};
}

float* FrameJoiner::blockAt(std::int64_t block, int channel) {
    return &rings_[channel * ringSize_ + placeInRing(block, sizes_.keptFrames) * blockSize_];
}

void FrameJoiner::overlap(Halves frame, const Overlap& gains, float* __restrict tail,
                          float* __restrict block) const {
    const float* __restrict earlier = gains.earlier.data();
    const float* __restrict later = gains.later.data();
    for (int n = 0, size = blockSize_; n < size; ++n) {
        block[n] = tail[n] * earlier[n] + frame.first[n] * later[n];
        tail[n] = frame.second[n];
    }
}

} // namespace lapse::vocoder
