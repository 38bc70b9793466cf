#include "Vocoder/Analysis/SpectralEnvelope.h"

#include "Vocoder/Analysis/Nepers.h"
#include "Vocoder/Arrays.h"

#include <cassert>
#include <cmath>
#include <numeric>

namespace lapse::vocoder {
namespace {

constexpr float floorShare = 1e-11F; // of the frame's power

// A voice's pitch lies between these. Its first harmonic is within this range of the loudest near it.
constexpr float lowestPitchHz = 65, highestPitchHz = 800;
constexpr float firstHarmonicRangeNepers = 25 * nepersPerDecibel;

// Between two points a and b, the envelope sags under their chord by at most c (f - a) (b - f). For a high
// voice c is lowered, so that the sag between two harmonics stays above the noise there.
constexpr float mostCurvatureNepersPerHz2 = 3.5e-4F * nepersPerDecibel;
constexpr float mostSagNepers = 15 * nepersPerDecibel;

// How far a formant's harmonic, a whistle and a tone in silence stand above their neighbours.
constexpr float formantRiseNepers = 26 * nepersPerDecibel, whistleRiseNepers = 36 * nepersPerDecibel;
constexpr float loneRiseNepers = 60 * nepersPerDecibel;

// Beside a cliff, a spline would overshoot by tens of decibels.
constexpr float mostBulgeNepers = 3 * nepersPerDecibel;

} // namespace

EnvelopeFinder::EnvelopeFinder(int frameSize, double sampleRateHz)
    : bins_(frameSize + 1), binHz_(static_cast<float>(sampleRateHz / (2 * frameSize))), peakBins_(bins_) {
    points_.reserve(bins_);
}

void EnvelopeFinder::find(std::span<const float> power, SpectralEnvelope& envelope) {
    assert(std::ssize(power) >= bins_ && std::ssize(envelope.levelsNepers) == bins_);
    const float floorPower =
        floorShare * std::reduce(power.begin(), power.begin() + bins_) + std::numeric_limits<float>::min();
    std::ranges::fill(envelope.shares, 0.0F);
    findPeaks(power, floorPower);
    if (points_.empty()) {
        std::ranges::fill(envelope.levelsNepers, 0.0F);
        return;
    }
    keepHarmonics();
    measureLevels(power, floorPower);
    // Hum and rumble lie below the voice, and keep their level.
    std::fill(envelope.shares.begin() + firstBinFrom(edgeHz(0)), envelope.shares.end(), broadness());
    setAsideWhistles(envelope.shares);

    // Only what the resonances leave unexplained is interpolated.
    resonances_.fit(points_);
    for (LevelPoint& point : points_)
        point.levelNepers -= resonances_.levelNepersAt(point.hz);
    interpolate(envelope.levelsNepers);
    const int endBin = firstBinFrom(AllPoleFit::topHz);
    const float topNepers = resonances_.levelNepersAt(AllPoleFit::topHz);
    for (int bin = 0; bin < endBin; ++bin)
        envelope.levelsNepers[bin] +=
            resonances_.levelNepersAt(std::max(static_cast<float>(bin) * binHz_, points_.front().hz)) -
            topNepers;
}

void EnvelopeFinder::findPeaks(std::span<const float> power, float floorPower) {
    int count = 0;
    for (int bin = 1; bin < bins_ - 1; ++bin) {
        peakBins_[count] = bin;
        count += power[bin] > std::max(power[bin - 1], power[bin + 1]) ? 1 : 0;
    }
    points_.clear();
    for (const int bin : std::span(peakBins_).first(count)) {
        // Three bins hold nearly the same power wherever a partial lies between them.
        const float lobe = power[bin - 1] + power[bin] + power[bin + 1];
        const float hz = binHz_ * (static_cast<float>(bin) + (power[bin + 1] - power[bin - 1]) / lobe);
        if (hz >= lowestPitchHz)
            points_.push_back({hz, std::log(lobe + floorPower) / 2});
    }
}

// The upper hull of the peaks, with parabolas in place of straight edges.
void EnvelopeFinder::keepHarmonics() {
    const auto lowEnd =
        std::ranges::upper_bound(points_, points_.front().hz + highestPitchHz, {}, &LevelPoint::hz);
    const auto loudest = std::ranges::max_element(points_.begin(), lowEnd, {}, &LevelPoint::levelNepers);
    const auto first = std::find_if(points_.begin(), loudest, [loudest](const LevelPoint& point) {
        return point.levelNepers >= loudest->levelNepers - firstHarmonicRangeNepers;
    });
    const float curvature = std::min(mostCurvatureNepersPerHz2, 4 * mostSagNepers / (first->hz * first->hz));
    const auto liesUnder = [curvature](LevelPoint left, LevelPoint point, LevelPoint right) {
        const float leftHz = point.hz - left.hz, rightHz = right.hz - point.hz;
        return (right.levelNepers - point.levelNepers) * leftHz +
                   (left.levelNepers - point.levelNepers) * rightHz >
               curvature * leftHz * rightHz * (leftHz + rightHz);
    };
    std::size_t kept = 0;
    for (auto next = first; next != points_.end(); ++next) {
        while (kept >= 2 && liesUnder(points_[kept - 2], points_[kept - 1], *next))
            --kept;
        points_[kept++] = *next;
    }
    points_.resize(kept);
}

// The mean power over each point's band. Unlike a peak's height, it is the same for harmonics, for harmonics
// that vibrato has blurred, and for noise.
void EnvelopeFinder::measureLevels(std::span<const float> power, float floorPower) {
    float from = edgeHz(0) / binHz_ + 0.5F;
    for (std::size_t point = 0; point < points_.size(); ++point) {
        const float to = edgeHz(point + 1) / binHz_ + 0.5F;
        float sum = 0;
        for (auto bin = static_cast<int>(from); bin <= static_cast<int>(to); ++bin)
            sum += power[bin] *
                   (std::min(to, static_cast<float>(bin + 1)) - std::max(from, static_cast<float>(bin)));
        points_[point].levelNepers = std::log(sum / (to - from) + floorPower) / 2;
        from = to;
    }
}

// From 1 for a voice to 0 for a few tones close together, which would be moved off their own envelope and
// lost.
float EnvelopeFinder::broadness() const {
    const float loudestNepers = std::ranges::max(points_, {}, &LevelPoint::levelNepers).levelNepers;
    float widthHz = 0;
    for (std::size_t point = 0; point < points_.size() && widthHz < 2 * highestPitchHz; ++point)
        if (points_[point].levelNepers > loudestNepers - loneRiseNepers)
            widthHz += edgeHz(point + 1) - edgeHz(point);
    return ramp(widthHz, highestPitchHz, 2 * highestPitchHz);
}

// A formant is filled by several harmonics. A peak that stands far above its neighbours is no part of the
// envelope, and keeps its level.
void EnvelopeFinder::setAsideWhistles(std::span<float> shares) {
    for (std::size_t point = 0; point < points_.size(); ++point) {
        LevelPoint& peak = points_[point];
        float riseNepers = loneRiseNepers;
        for (const std::size_t other : {point - 1, point + 1})
            if (other < points_.size() && std::abs(points_[other].hz - peak.hz) < highestPitchHz)
                riseNepers = std::min(riseNepers, peak.levelNepers - points_[other].levelNepers);
        if (riseNepers > formantRiseNepers) {
            const float share = ramp(riseNepers, whistleRiseNepers, formantRiseNepers);
            for (int bin = firstBinFrom(edgeHz(point)), end = firstBinFrom(edgeHz(point + 1)); bin < end;
                 ++bin)
                shares[bin] *= share;
            peak.levelNepers -= (1 - share) * riseNepers;
        }
    }
}

// A cubic spline, after one Jacobi step: its second derivative at each point is three times the second
// divided difference there. It is level beyond the ends.
void EnvelopeFinder::interpolate(std::span<float> levelsNepers) const {
    const auto slopeAfter = [this](std::size_t point) {
        return (points_[point + 1].levelNepers - points_[point].levelNepers) /
               (points_[point + 1].hz - points_[point].hz);
    };
    int bin = firstBinFrom(points_.front().hz);
    std::fill_n(levelsNepers.begin(), bin, points_.front().levelNepers);
    float leftBend = 0;
    for (std::size_t point = 0; point + 1 < points_.size(); ++point) {
        const LevelPoint left = points_[point], right = points_[point + 1];
        const float widthHz = right.hz - left.hz, slope = slopeAfter(point);
        const float rightBend = point + 2 < points_.size()
                                    ? (slopeAfter(point + 1) - slope) / (points_[point + 2].hz - left.hz)
                                    : 0;
        const float bendPerHz = (rightBend - leftBend) / widthHz;
        for (const int end = firstBinFrom(right.hz); bin < end; ++bin) {
            const float hz = static_cast<float>(bin) * binHz_ - left.hz;
            const float sag = hz * (widthHz - hz) * (leftBend + (rightBend + bendPerHz * hz) / 2);
            levelsNepers[bin] =
                left.levelNepers + hz * slope - std::clamp(sag, -mostBulgeNepers, mostBulgeNepers);
        }
        leftBend = rightBend;
    }
    std::fill(levelsNepers.begin() + bin, levelsNepers.end(), points_.back().levelNepers);
}

float EnvelopeFinder::edgeHz(std::size_t point) const {
    if (point == points_.size())
        return std::min(2 * points_.back().hz - edgeHz(point - 1), binHz_ * static_cast<float>(bins_ - 1));
    if (point > 0)
        return (points_[point - 1].hz + points_[point].hz) / 2;
    return std::max(points_[0].hz / 2, points_.size() > 1 ? 2 * points_[0].hz - edgeHz(1) : 0);
}

int EnvelopeFinder::firstBinFrom(float hz) const {
    return std::min(static_cast<int>(std::ceil(hz / binHz_)), bins_);
}

} // namespace lapse::vocoder
