#include "Vocoder/Formants.h"
#include "Vocoder/Knob.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

constexpr float nepersPerDecibel = 0.11512925F;

// Steeper than the flank of a formant, and gentler than the fall from a harmonic to the noise.
constexpr float shadowDecibelsPerHz = 0.14F;

// More would lift the noise of an empty band into earshot.
constexpr float largestBoostNepers = 30 * nepersPerDecibel;

} // namespace

void Formants::prepare(int frameSize, double sampleRateHz) {
    shadowNepersPerBin_ =
        shadowDecibelsPerHz * nepersPerDecibel * static_cast<float>(sampleRateHz / (2 * frameSize));
    points_.reserve(frameSize + 1);
    peakGains_.resize(frameSize + 1);
}

void Formants::move(const PhaseTracker& frame, double ratio, std::span<float> gains) {
    findPoints(frame);
    if (points_.empty())
        return;

    const auto peakOf = frame.peakOfBin();
    const auto inverseRatio = static_cast<float>(1 / ratio);
    std::size_t hereCursor = 0, thereCursor = 0;
    for (int bin = 0; bin < frame.bins(); ++bin) {
        if (peakOf[bin] != bin)
            continue;
        const float here = static_cast<float>(bin) + std::clamp(frame.detuningBins()[bin], -0.5F, 0.5F);
        const float change = levelAt(here * inverseRatio, thereCursor) - levelAt(here, hereCursor);
        peakGains_[bin] = std::exp(std::min(change, largestBoostNepers));
    }

    double before = 0, after = 0;
    for (int bin = 0; bin < frame.bins(); ++bin) {
        before += frame.power()[bin] * gains[bin] * gains[bin];
        gains[bin] *= peakGains_[peakOf[bin]];
        after += frame.power()[bin] * gains[bin] * gains[bin];
    }
    // A lone partial has no envelope to speak of, and must not fade.
    const auto restore = static_cast<float>(after > 0 ? std::min(std::sqrt(before / after), 100.0) : 1);
    for (float& gain : gains)
        gain *= restore;
}

void Formants::findPoints(const PhaseTracker& frame) {
    const auto shadows = [this](const Point& loud, const Point& quiet) {
        return loud.levelNepers - quiet.levelNepers > shadowNepersPerBin_ * std::abs(loud.bin - quiet.bin);
    };
    const auto power = frame.power();
    points_.clear();
    for (int bin = 1; bin + 1 < frame.bins(); ++bin) {
        if (frame.peakOfBin()[bin] != bin || power[bin] <= 0)
            continue;
        // Three bins hold nearly the same power wherever the partial lies between them.
        const Point point{static_cast<float>(bin) + std::clamp(frame.detuningBins()[bin], -0.5F, 0.5F),
                          std::log(power[bin - 1] + power[bin] + power[bin + 1]) / 2};
        while (!points_.empty() && shadows(point, points_.back()))
            points_.pop_back();
        if (points_.empty() || !shadows(points_.back(), point))
            points_.push_back(point);
    }
}

// `cursor` remembers the place between calls with a rising `bin`.
float Formants::levelAt(float bin, std::size_t& cursor) const {
    while (cursor < points_.size() && points_[cursor].bin <= bin)
        ++cursor;
    if (cursor == 0)
        return points_.front().levelNepers;
    if (cursor == points_.size())
        return points_.back().levelNepers;
    const Point& below = points_[cursor - 1];
    const Point& above = points_[cursor];
    return std::lerp(below.levelNepers, above.levelNepers, (bin - below.bin) / (above.bin - below.bin));
}

} // namespace lapse::vocoder
