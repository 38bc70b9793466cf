#include "Engine/Playback/FramePlanner.h"

#include "Vocoder/Onsets/OnsetWarp.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::engine {
namespace {

// Lengths called frames here are multiples of M, which is half an analysis window. A "half" is the part of a
// synthesis window on one side of its centre, and a "hop" the step from one centre to the next.
constexpr int leastHalfSamples = 8;

// A frame's hop is fixed before its pitch is known, so the pitch ratio may change by only this factor per
// frame.
constexpr double largestPitchStep = std::numbers::sqrt2;

// The longest hop, both on the tape and in the stretched audio.
constexpr double mostHopFrames = 0.5;

// At high speeds the output's hop gets short. The window shrinks with it, as more overlap would only blur.
constexpr double mostHopsPerHalf = 2.4;

// The stretch of unstretched tape around an onset is its "hold". That puts the sound beside the onset early
// or late, so it is doubled only near ratio 1, where this is the most by which it does. It also reads ahead
// of where the head points, and the second limit keeps that within the recorded tape.
constexpr double harmlessLeadFrames = 0.1, longestHoldFrames = 2;

// Close onsets and sweeps narrow the synthesis window, but never below this.
constexpr double leastNarrowedHalfFrames = 0.125;

// Windows that are cut short still overlap their neighbours.
constexpr double leastHalfPerHop = 0.75;

// The angles are brought round to a seam's over this long, which detunes a partial by at most 0.25 Hz.
constexpr double approachFrames = 90;

double pitchRatioOf(const Cue& cue) {
    return std::exp2(std::clamp(cue.pitchSemitones, -limits::maxShiftSemitones, limits::maxShiftSemitones) /
                     12);
}

} // namespace

int FramePlanner::reachSamples(const Geometry& geometry) {
    return geometry.latencySamples + 8 * geometry.layout.frameSize;
}

void FramePlanner::start(double outputSample) {
    started_ = false;
    knot_ = {outputSample, 0, 1};
    hopSamples_ = lastAfterSamples_ = 0;
}

FramePlanner::Step FramePlanner::next(const Cue& cue, const Landmarks& landmarks, double glideRate) {
    const int frameSize = geometry_.layout.frameSize;
    const vocoder::Tuning& tuning = geometry_.layout.tuning;
    const double cueSample = nextCueSample();
    moveKnot(cue);
    const double plainSample = cue.tapeSample + cue.speed * (knot_.outputSample - cueSample);

    vocoder::WarpedPlace place{plainSample, false};
    vocoder::OnsetPair around;
    double holdSamples = 0;
    if (cue.speed > 0) {
        around = landmarks.around(plainSample);
        holdSamples = holdSamplesAt(cue.speed);
        place = warpAroundOnsets(plainSample, knot_.pitchRatio / cue.speed, holdSamples, around);
    }
    const std::int64_t tapeSample = std::min<std::int64_t>(
        std::llround(place.sample), geometry_.lastReadableSample(landmarks.recordedSamples()));
    // An attack that a forecast has not heard is not in its frame.
    if (geometry_.forecasts && cue.speed > 0)
        around.next = landmarks.within(geometry_.heardSamples(tapeSample, landmarks.recordedSamples()))
                          .around(plainSample)
                          .next;

    vocoder::FramePlan frame{
        .tapeSample = tapeSample,
        .stretchedSample = knot_.stretchedSample,
        .hopSamples = hopSamples_,
        .halfSamples = halfSamples_,
        .halves = {halfSamples_, halfSamples_},
        .pitchRatio = knot_.pitchRatio,
        .speed = cue.speed,
        .jumped =
            !started_ || cue.take != take_ || std::abs(tapeSample - tapeSample_) > reachSamples(geometry_),
        .nearOnset = place.nearOnset,
        .onsets = around,
        .onsetsClose =
            around.previous && around.next &&
            static_cast<double>(*around.next - *around.previous) < tuning.closeGapFrames * frameSize,
        .seam = approachTo(landmarks.seams(), tapeSample, place.nearOnset ? holdSamples : 0)};
    started_ = true;
    tapeSample_ = tapeSample;
    take_ = cue.take;

    chooseNextWindow(cue.speed,
                     landmarks.shortestGap(place.sample - 2 * frameSize, place.sample + 3 * frameSize),
                     glideRate);
    frame.halves = halvesWithin(frame, plainSample);
    lastAfterSamples_ = frame.halves.after;
    // Where the latency allows, the output trails by another hop, which gives the second pass a fuller draft.
    const double trailSamples =
        std::min(geometry_.halfWithinLead(knot_.pitchRatio), hopSamples_ + frameSize / 2.0);
    frame.finishedSample =
        knot_.stretchedSample + hopSamples_ - std::max(halfSamples_, static_cast<int>(trailSamples));
    return {frame, knot_, cueSample};
}

void FramePlanner::moveKnot(const Cue& cue) {
    if (!started_) {
        knot_.pitchRatio = pitchRatioOf(cue);
        halfSamples_ = static_cast<int>(wantedHalfSamples(cue.speed));
        return;
    }
    const double lastPitch = knot_.pitchRatio;
    const double pitch =
        std::clamp(pitchRatioOf(cue), lastPitch / largestPitchStep, lastPitch * largestPitchStep);
    knot_ = {knot_.outputSample + 2 * hopSamples_ / (lastPitch + pitch), knot_.stretchedSample + hopSamples_,
             pitch};
    // Unshifted audio gets back onto whole samples, where the resampler only copies.
    if (pitch == 1 && lastPitch == 1)
        knot_.outputSample = std::round(knot_.outputSample);
}

// A frame outside a hold has the attack in the wrong place. So its window ends at the nearer of that place
// and the right one, as long as it still overlaps its neighbours.
vocoder::Halves FramePlanner::halvesWithin(const vocoder::FramePlan& frame, double plainSample) const {
    const auto halfToward = [&](std::optional<std::int64_t> onset, double least) {
        if (!onset)
            return frame.halfSamples;
        const auto inFrame = static_cast<double>(std::abs(*onset - frame.tapeSample));
        const double inOutput =
            std::abs(static_cast<double>(*onset) - plainSample) * frame.pitchRatio / frame.speed;
        const bool misplaced = std::abs(inFrame - inOutput) > 1;
        return misplaced ? static_cast<int>(std::min<double>(frame.halfSamples,
                                                             std::max(least, std::min(inFrame, inOutput))))
                         : frame.halfSamples;
    };
    return {halfToward(frame.onsets.previous,
                       std::max<double>(leastHalfSamples,
                                        2 * leastHalfPerHop * frame.hopSamples - lastAfterSamples_)),
            halfToward(frame.onsets.next, std::max<double>(leastHalfSamples, leastHalfPerHop * hopSamples_))};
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
        if (stretchedUntil > 0 &&
            stretchedUntil < approachFrames * geometry_.layout.frameSize * knot_.pitchRatio) {
            const double hopsLeft = std::max(0.0, stretchedUntil - halfSamples_) / std::max(1, hopSamples_);
            return vocoder::SeamApproach{shiftSamples, static_cast<float>(1 / (1.001 + hopsLeft))};
        }
    }
    return std::nullopt;
}

double FramePlanner::holdSamplesAt(double speed) const {
    const double frameSize = geometry_.layout.frameSize, ratio = knot_.pitchRatio / speed;
    const double half = wantedHalfSamples(speed);
    const double least = geometry_.layout.tuning.holdPerHop * geometry_.mostHopPerHalf * half;
    const double harmless = harmlessLeadFrames * frameSize / (std::abs(1 - 1 / ratio) + 1e-9);
    return std::min({std::clamp(harmless, least, 2 * least), half, longestHoldFrames * frameSize * ratio});
}

double FramePlanner::wantedHopSamples(double speed) const {
    return mostHopFrames * geometry_.layout.frameSize *
           (speed > knot_.pitchRatio ? knot_.pitchRatio / speed : 1);
}

// A shift down lengthens the window on its way out, and compresses the tape under it. So it shrinks for both.
double FramePlanner::wantedHalfSamples(double speed) const {
    const double down = std::min(1.0, knot_.pitchRatio);
    return std::max<double>(leastHalfSamples, std::min({geometry_.layout.frameSize * down * std::sqrt(down),
                                                        mostHopsPerHalf * wantedHopSamples(speed),
                                                        geometry_.halfWithinLead(knot_.pitchRatio)}));
}

void FramePlanner::chooseNextWindow(double speed, double gapSamples, double glideRate) {
    double half = wantedHalfSamples(speed);
    if (speed < knot_.pitchRatio) {
        // A frame glides at the tape's rate, not the output's, so its phase is off by a parabola. Likewise it
        // misplaces a second hit by more, the longer the stretch.
        const vocoder::Tuning& tuning = geometry_.layout.tuning;
        const double slip = 1 - speed / knot_.pitchRatio;
        const double narrowed = std::min(tuning.mostHalfPerGap * gapSamples / slip,
                                         std::sqrt(tuning.mostGlideCycles / (glideRate * slip + 1e-30)));
        half = std::min(half, std::max(narrowed, leastNarrowedHalfFrames * geometry_.layout.frameSize));
    }
    // The window changes by degrees, so that each frame overlaps the last and none reaches back
    // into finished audio.
    half = std::max(half, 0.7 * halfSamples_);
    const double hop =
        std::min(std::min<double>(half, halfSamples_) * geometry_.mostHopPerHalf, wantedHopSamples(speed));
    hopSamples_ = std::max(2, static_cast<int>(hop));
    halfSamples_ = std::min(static_cast<int>(half), halfSamples_ + hopSamples_ / 2);
}

} // namespace lapse::engine
