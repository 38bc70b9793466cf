#include "Vocoder/Envelope.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::vocoder {
namespace {

// Steeper than the flank of a formant, and gentler than the fall from a harmonic to the noise.
constexpr float voiceShadowNepersPerHz = 0.14F * nepersPerDecibel;

// Without a voice to follow, a detailed envelope would take single notes for formants.
constexpr float musicShadowNepersPerHz = 0.045F * nepersPerDecibel;

// A high voice needs a gentler shadow, or the noise between its harmonics would stand out of it.
constexpr float shadowNepersPerHarmonic = 35 * nepersPerDecibel, loudRangeNepers = 30 * nepersPerDecibel;

// Between the loud peaks, or from zero to the first. For a voice, that is its pitch.
float leastSpacingHz(std::span<const LevelPoint> peaks) {
    const float least = std::ranges::max(peaks, {}, &LevelPoint::levelNepers).levelNepers - loudRangeNepers;
    float spacingHz = 1e9F, lastHz = 0;
    for (const LevelPoint& peak : peaks)
        if (peak.levelNepers > least)
            spacingHz = std::min(spacingHz, peak.hz - std::exchange(lastHz, peak.hz));
    return std::max(spacingHz, 1.0F);
}

} // namespace

void Envelope::prepare(int mostPeaks) {
    points_.reserve(mostPeaks);
}

void Envelope::fit(std::span<const LevelPoint> peaks) {
    const float shadow = std::clamp(shadowNepersPerHarmonic / leastSpacingHz(peaks), musicShadowNepersPerHz,
                                    voiceShadowNepersPerHz);
    keepUnshadowed(peaks, shadow);
    tract_.fit(points_);
    if (tract_.trust() < 1)
        keepUnshadowed(peaks, std::lerp(musicShadowNepersPerHz, shadow, tract_.trust()));
    for (LevelPoint& point : points_)
        point.levelNepers -= tract_.levelAt(point.hz);
}

void Envelope::keepUnshadowed(std::span<const LevelPoint> peaks, float shadowNepersPerHz) {
    const auto shadows = [=](const LevelPoint& loud, const LevelPoint& quiet) {
        return loud.levelNepers - quiet.levelNepers >= shadowNepersPerHz * std::abs(loud.hz - quiet.hz);
    };
    points_.clear();
    for (const LevelPoint& peak : peaks) {
        while (!points_.empty() && shadows(peak, points_.back()))
            points_.pop_back();
        if (points_.empty() || !shadows(points_.back(), peak))
            points_.push_back(peak);
    }
}

float Envelope::levelAt(float hz, std::size_t& cursor) const {
    hz = std::clamp(hz, points_.front().hz, points_.back().hz);
    while (cursor + 2 < points_.size() && points_[cursor + 1].hz <= hz)
        ++cursor;
    const LevelPoint& below = points_[cursor];
    const LevelPoint& above = points_[std::min(cursor + 1, points_.size() - 1)];
    const float share = above.hz > below.hz ? (hz - below.hz) / (above.hz - below.hz) : 0;
    return below.levelNepers + share * (above.levelNepers - below.levelNepers) + tract_.levelAt(hz);
}

} // namespace lapse::vocoder
