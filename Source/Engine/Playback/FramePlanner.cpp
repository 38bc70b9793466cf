#include "Engine/Playback/FramePlanner.h"

#include "Engine/Playback/Landmarks.h"
#include "Vocoder/OnsetWarp.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::engine {
namespace {

// Lengths called frames here are multiples of M, which is half an analysis window. A "half" is the part of a
// synthesis window on one side of its centre, and a "hop" the step from one centre to the next.
constexpr int leastHalfSamples = 16;

// A frame's hop is fixed before its pitch is known, so the pitch ratio may change by only this factor per
// frame.
constexpr double largestPitchStep = std::numbers::sqrt2;

// The longest hop, both on the tape and in the stretched audio.
constexpr double hopFrames = 0.5;

// At high speeds the output's hop gets short. The window shrinks with it, as more overlap would only blur.
constexpr double mostHopsPerHalf = 3;

// For this long on each side of an onset the tape is played unstretched: the "hold".
constexpr double holdFrames = 0.85;

// A hold reads ahead of where the head points, and this limit keeps that within the recorded tape.
constexpr double longestHoldFrames = 2;

// A synthesis window that took in two onsets would put one in the wrong place, so it is narrowed to this
// share of their gap, though never below a least length. Onsets that are closer than `closeGapFrames` count
// as one attack.
constexpr double mostHalfPerGap = 0.4, leastNarrowedHalfFrames = 0.125, closeGapFrames = 1.5;

// It is also narrowed under a sweep, until the phase error at its ends is half of this.
constexpr double mostGlideCycles = 0.3;

// The angles are brought round to a seam's over this long, which detunes a partial by at most 0.25 Hz.
constexpr double approachFrames = 90;

double pitchRatioOf(const Cue& cue) {
    return std::exp2(std::clamp(cue.pitchSemitones, -limits::maxShiftSemitones, limits::maxShiftSemitones) /
                     12);
}

} // namespace

int FramePlanner::reachSamples(const Geometry& geometry) {
    return geometry.latencySamples + 8 * geometry.frameSize;
}

void FramePlanner::prepare(const Geometry& geometry, int firstOutputSample) {
    geometry_ = geometry;
    firstOutputSample_ = firstOutputSample;
}

void FramePlanner::reset() {
    started_ = false;
}

FramePlanner::Step FramePlanner::next(ReadHead& head, std::int64_t outputSample,
                                      const vocoder::OnsetDetector& onsets, double glideRate) {
    const Cue cue = follow(head);
    const std::int64_t recordedSamples =
        head.provideTape(outputSample, std::llround(cue.tapeSample) + reachSamples(geometry_));

    vocoder::WarpedPlace place{cue.tapeSample, false};
    vocoder::OnsetPair around;
    double holdSamples = 0;
    const Landmarks landmarks(onsets, recordedSamples, head.seams(), geometry_.frameSize);
    if (cue.speed > 0) {
        around = landmarks.around(cue.tapeSample);
        const double ratio = knot_.pitchRatio / cue.speed;
        holdSamples = std::min({holdFrames * geometry_.frameSize, static_cast<double>(halfSamples_),
                                longestHoldFrames * geometry_.frameSize * ratio});
        place = warpAroundOnsets(cue.tapeSample, ratio, holdSamples, around);
    }
    const std::int64_t tapeSample =
        std::min<std::int64_t>(std::llround(place.sample), geometry_.lastReadableSample(recordedSamples));

    const vocoder::FramePlan frame{
        .tapeSample = tapeSample,
        .stretchedSample = knot_.stretchedSample,
        .hopSamples = hopSamples_,
        .synthesisHalfSamples = halfSamples_,
        .pitchRatio = knot_.pitchRatio,
        .speed = cue.speed,
        .jumped =
            !started_ || cue.take != take_ || std::abs(tapeSample - tapeSample_) > reachSamples(geometry_),
        .neutral = knot_.pitchRatio == 1 && cue.speed == 1,
        .nearOnset = place.nearOnset,
        .onsets = around,
        .onsetsClose =
            around.previous && around.next &&
            static_cast<double>(*around.next - *around.previous) < closeGapFrames * geometry_.frameSize,
        .seam = approachTo(head.seams(), tapeSample, place.nearOnset ? holdSamples : 0)};
    started_ = true;
    tapeSample_ = tapeSample;
    take_ = cue.take;

    chooseNextWindow(
        cue.speed,
        landmarks.shortestGap(place.sample - 2 * geometry_.frameSize, place.sample + 3 * geometry_.frameSize),
        glideRate);
    return {frame, knot_, knot_.stretchedSample + hopSamples_ - halfSamples_, recordedSamples};
}

// Moves the knot on by a hop, and returns the cue for its moment.
Cue FramePlanner::follow(ReadHead& head) {
    if (!started_) {
        const Cue cue = head.cueAt(firstOutputSample_);
        knot_ = {static_cast<double>(firstOutputSample_), 0, pitchRatioOf(cue)};
        halfSamples_ = static_cast<int>(wantedHalfSamples(cue.speed));
        return cue;
    }
    const double lastPitch = knot_.pitchRatio;
    const double askedAt = knot_.outputSample + hopSamples_ / lastPitch;
    Cue cue = head.cueAt(askedAt);

    const double pitch =
        std::clamp(pitchRatioOf(cue), lastPitch / largestPitchStep, lastPitch * largestPitchStep);
    knot_ = {knot_.outputSample + 2 * hopSamples_ / (lastPitch + pitch), knot_.stretchedSample + hopSamples_,
             pitch};
    // Unshifted audio gets back onto whole samples, where the resampler only copies.
    if (pitch == 1 && lastPitch == 1)
        knot_.outputSample = std::round(knot_.outputSample);
    cue.tapeSample += cue.speed * (knot_.outputSample - askedAt);
    return cue;
}

std::optional<vocoder::SeamApproach>
FramePlanner::approachTo(std::span<const Seam> seams, std::int64_t tapeSample, double holdSamples) const {
    for (const Seam& seam : seams) {
        const double stretchedUntil =
            knot_.pitchRatio * (static_cast<double>(seam.outputSample) - knot_.outputSample);
        const auto tapeUntil = static_cast<double>(seam.tapeSample - tapeSample);
        const double shiftSamples = tapeUntil - stretchedUntil;
        if (std::abs(tapeUntil) <= holdSamples && std::abs(shiftSamples) <= 1)
            return vocoder::SeamApproach{shiftSamples, 1};
        if (stretchedUntil > 0 && stretchedUntil < approachFrames * geometry_.frameSize * knot_.pitchRatio) {
            const double hopsLeft = std::max(0.0, stretchedUntil - halfSamples_) / std::max(1, hopSamples_);
            return vocoder::SeamApproach{shiftSamples, static_cast<float>(1 / (1.001 + hopsLeft))};
        }
    }
    return std::nullopt;
}

// Half the synthesis window.
double FramePlanner::wantedHalfSamples(double speed) const {
    const double withinLead = geometry_.mostHalfSamples(knot_.pitchRatio);
    const double compression = speed > knot_.pitchRatio ? knot_.pitchRatio / speed : 1;
    const double wanted = geometry_.frameSize * std::min(1.0, compression * mostHopsPerHalf * hopFrames);
    return std::max<double>(leastHalfSamples, std::min(wanted, withinLead));
}

void FramePlanner::chooseNextWindow(double speed, double gapSamples, double glideRate) {
    // A frame glides at the tape's rate, not the output's, so its phase is off by a parabola.
    const double glideError = glideRate * std::abs(1 - speed / knot_.pitchRatio);
    const double withinGlide = std::sqrt(mostGlideCycles / (glideError + 1e-30));
    const double narrowed = std::max(std::min(mostHalfPerGap * gapSamples, withinGlide),
                                     leastNarrowedHalfFrames * geometry_.frameSize);
    // The window changes by degrees, so that each frame overlaps the last and none reaches back
    // into finished audio.
    const double half = std::max(std::min(wantedHalfSamples(speed), narrowed), 0.7 * halfSamples_);
    const double compression = speed > knot_.pitchRatio ? knot_.pitchRatio / speed : 1;
    const double hop = std::min(std::min<double>(half, halfSamples_) * geometry_.mostHopPerHalf(),
                                hopFrames * geometry_.frameSize * compression);
    hopSamples_ = std::max(2, static_cast<int>(hop));
    halfSamples_ = std::min(static_cast<int>(half), halfSamples_ + hopSamples_ / 2);
}

} // namespace lapse::engine
