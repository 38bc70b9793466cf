#include "Vocoder/Voice/BandMatcher.h"

#include <cmath>

namespace lapse::vocoder {
namespace {

constexpr int crossRow = 2;
constexpr float leastPower = 1e-30F;

} // namespace

BandMatcher::BandMatcher(int frameSize, const Layout& layout)
    : channels_(layout.channels), paddedBins_(transform::roundUpToLanes(frameSize + 1)),
      mostGain_(layout.tuning.mostEnvelopeGain), bands_(frameSize, layout.sampleRateHz),
      wantedPowers_(channels_ == 2 ? 3 : channels_, Bands(ErbBands::countAt(layout.sampleRateHz))),
      powers_(wantedPowers_), shares_(wantedPowers_), gainChanges_(wantedPowers_),
      gains_(wantedPowers_.size(), Floats(paddedBins_)) {}

void BandMatcher::aimAt(const Spectra& model, const Analysis& analysis) {
    linked_ = channels_ == 2 && std::ranges::max(analysis.linkedShares) > 0;
    measure(model, wantedPowers_);
    for (int channel = 0; channel < channels_; ++channel)
        std::ranges::copy(analysis.channels[channel].unsteadiness, shares_[channel].begin());
    if (linked_)
        std::ranges::copy(analysis.linkedShares, shares_[crossRow].begin());
}

void BandMatcher::compare(const Spectra& spectra) {
    measure(spectra, powers_);
    if (linked_)
        findStereoGains();
    for (int channel = 0; !linked_ && channel < channels_; ++channel)
        findGains(channel);

    for (int row = 0; row < (linked_ ? crossRow + 1 : channels_); ++row) {
        std::ranges::fill(gains_[row], row < channels_ ? 1.0F : 0.0F);
        bands_.spread(gainChanges_[row], gains_[row].data());
    }
}

void BandMatcher::correct(Spectra& spectra) const {
    for (const auto values : {&transform::Spectrum::real, &transform::Spectrum::imag}) {
        if (linked_)
            kernels_->mixBins(gains_[0].data(), gains_[1].data(), gains_[crossRow].data(),
                              (spectra[0].*values).data(), (spectra[1].*values).data(), paddedBins_);
        for (int channel = 0; !linked_ && channel < channels_; ++channel)
            kernels_->scaleBins(gains_[channel].data(), (spectra[channel].*values).data(), paddedBins_);
    }
}

void BandMatcher::measure(const Spectra& spectra, std::vector<Bands>& powers) {
    const auto sumProducts = [&](int first, int second, Bands& sums) {
        kernels_->multiplyBins(binsOf(spectra[first]), binsOf(spectra[second]), gains_[0].data(),
                               paddedBins_);
        bands_.sum(gains_[0].data(), sums);
    };
    for (int channel = 0; channel < channels_; ++channel)
        sumProducts(channel, channel, powers[channel]);
    if (linked_)
        sumProducts(0, 1, powers[crossRow]);
}

void BandMatcher::findGains(int channel) {
    const float least = 1 / mostGain_, most = mostGain_;
    for (std::size_t band = 0; band < powers_[channel].size(); ++band) {
        const float gain =
            std::sqrt((wantedPowers_[channel][band] + leastPower) / (powers_[channel][band] + leastPower));
        gainChanges_[channel][band] = shares_[channel][band] * (std::min(std::max(gain, least), most) - 1);
    }
}

// Of the matrices that take a covariance Y to X, the one that changes the signal least is
// (X + sqrt(det X / det Y) adj Y) / sqrt(tr XY + 2 sqrt(det X det Y)). Its eigenvalues are limited as gains
// are.
void BandMatcher::findStereoGains() {
    /// [[mean + tilt, cross], [cross, mean - tilt]]
    struct Matrix {
        float mean, tilt, cross;

        [[nodiscard]] float radius() const { return std::sqrt(tilt * tilt + cross * cross); }
        [[nodiscard]] float rootOfDeterminant() const {
            return std::sqrt(mean * mean - tilt * tilt - cross * cross);
        }
    };
    // What lies 40 dB under the other side goes with it.
    constexpr float lift = 1 + 2e-4F;
    const float least = 1 / mostGain_, most = mostGain_;
    for (std::size_t band = 0; band < powers_[0].size(); ++band) {
        const auto sumOf = [band](const std::vector<Bands>& powers) {
            return powers[0][band] + powers[1][band] + leastPower;
        };
        const auto shapeOf = [&](const std::vector<Bands>& powers) {
            const float scale = 1 / sumOf(powers);
            return Matrix{lift, (powers[0][band] - powers[1][band]) * scale,
                          2 * shares_[crossRow][band] * powers[crossRow][band] * scale};
        };
        const Matrix x = shapeOf(wantedPowers_), y = shapeOf(powers_);
        const float rootX = x.rootOfDeterminant(), rootY = y.rootOfDeterminant(), ratio = rootX / rootY;
        const float halfTrace = x.mean * y.mean + x.tilt * y.tilt + x.cross * y.cross;
        const float scale = std::sqrt(std::min(sumOf(wantedPowers_) / sumOf(powers_), 1e12F) /
                                      (2 * (halfTrace + rootX * rootY)));
        const Matrix map{scale * (x.mean + ratio * y.mean), scale * (x.tilt - ratio * y.tilt),
                         scale * (x.cross - ratio * y.cross)};

        const float high = std::min(std::max(map.mean + map.radius(), least), most);
        const float low = std::min(std::max(map.mean - map.radius(), least), most);
        const float mean = (high + low) / 2, shrink = (high - low) / (2 * map.radius() + leastPower);
        const float left = shares_[0][band], right = shares_[1][band];
        gainChanges_[0][band] = left * (mean + shrink * map.tilt - 1);
        gainChanges_[1][band] = right * (mean - shrink * map.tilt - 1);
        gainChanges_[crossRow][band] = std::min(left, right) * shrink * map.cross;
    }
}

} // namespace lapse::vocoder
