#include "Vocoder/Analysis/Isolator.h"

#include <cmath>

namespace lapse::vocoder {
namespace {

constexpr double sparedBassHz = 150;

// An edge fades over this much on each side. A steeper one would ring, and wrap round the frame.
constexpr double edgeSemitone = 0.06, leastEdgeHz = 32;

template <typename Function>
float blended(const IsolationBlend& blend, Function valueOf) {
    const float from = valueOf(blend.from), to = valueOf(blend.to);
    return from + blend.share * (to - from);
}

float shareOf(const IsolationBlend& blend, Part part) {
    return blended(blend,
                   [part](const Isolation& isolation) { return isolation.part == part ? 1.0F : 0.0F; });
}

} // namespace

Isolator::Isolator(int frameSize, int bins, const Layout& layout)
    : sampleRateHz_(layout.sampleRateHz), binHz_(layout.sampleRateHz / (2 * frameSize)),
      bandGains_(transform::roundUpToLanes(bins)), removedShares_(bandGains_), centreGains_(bandGains_) {
    if (layout.channels == 2)
        centre_.emplace(static_cast<int>(bandGains_.size()));
}

void Isolator::reset() {
    if (centre_)
        centre_->reset();
}

void Isolator::set(const IsolationBlend& blend) {
    if (blend == blend_)
        return;
    blend_ = blend;
    for (int bin = 0; bin < std::ssize(bandGains_); ++bin) {
        bandGains_[bin] = blended(blend, [&](const Isolation& isolation) {
            return std::min(riseAt(bin, isolation.lowHz), 1 - riseAt(bin, isolation.highHz));
        });
        removedShares_[bin] = blended(blend, [&](const Isolation& isolation) {
            return isolation.part == Part::sides ? riseAt(bin, isolation.sparesBass ? sparedBassHz : 0) : 0;
        });
    }
    limitsBand_ = std::ranges::any_of(bandGains_, [](float gain) { return gain < 1; });
}

float Isolator::riseAt(int bin, double edgeHz) const {
    if (edgeHz <= 0 || edgeHz >= sampleRateHz_ / 2)
        return edgeHz <= 0 ? 1 : 0;
    const double reachHz = std::min(edgeHz, std::max(leastEdgeHz, edgeSemitone * edgeHz));
    const double place = std::clamp((bin * binHz_ - edgeHz + reachHz) / (2 * reachHz), 0.0, 1.0);
    return static_cast<float>(place * place * (3 - 2 * place));
}

void Isolator::keepPart(Spectra& spectra, std::int64_t centreSample) {
    if (!centre_ || (blend_.from.part == Part::both && blend_.to.part == Part::both))
        return;
    if (blend_.needsCentre()) {
        centre_->update(spectra, static_cast<double>(std::abs(centreSample - centreSample_)) / sampleRateHz_);
        centreSample_ = centreSample;
        weighCentre();
    } else {
        std::ranges::fill(centreGains_, 0.0F);
    }
    const float fromLeft = shareOf(blend_, Part::left), fromRight = shareOf(blend_, Part::right);
    const float kept = shareOf(blend_, Part::both) + shareOf(blend_, Part::sides);
    const float* __restrict rightShares = centre_->rightShares().data();
    const float* __restrict centreGains = centreGains_.data();
    for (const auto values : {&transform::Spectrum::real, &transform::Spectrum::imag}) {
        float* __restrict left = (spectra[0].*values).data();
        float* __restrict right = (spectra[1].*values).data();
        for (std::size_t bin = 0, bins = centreGains_.size(); bin < bins; ++bin) {
            const float mean = left[bin] + rightShares[bin] * (right[bin] - left[bin]);
            const float onBoth = fromLeft * left[bin] + fromRight * right[bin] + centreGains[bin] * mean;
            left[bin] = kept * left[bin] + onBoth;
            right[bin] = kept * right[bin] + onBoth;
        }
    }
}

void Isolator::weighCentre() {
    const float alone = shareOf(blend_, Part::middle);
    const float* __restrict sure = centre_->sureShares().data();
    const float* __restrict possible = centre_->possibleShares().data();
    const float* __restrict removed = removedShares_.data();
    float* __restrict gains = centreGains_.data();
    for (std::size_t bin = 0, bins = centreGains_.size(); bin < bins; ++bin)
        gains[bin] = alone * sure[bin] - removed[bin] * possible[bin];
}

void Isolator::keepBand(Spectra& spectra) const {
    if (!limitsBand_)
        return;
    for (transform::Spectrum& spectrum : spectra)
        for (Floats* values : {&spectrum.real, &spectrum.imag})
            kernels_->scaleBins(bandGains_.data(), values->data(), static_cast<int>(bandGains_.size()));
}

} // namespace lapse::vocoder
