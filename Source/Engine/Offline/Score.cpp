#include "Engine/Offline/Score.h"

#include "Engine/Require.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace lapse::engine {
namespace {

// A short loop's pitch holds for this long on each side, to cover the frames that make it, and then glides
// for as long to that of the rest.
constexpr double retuningSeconds = 0.05;

void checkSegment(const TimeAnchor& from, const TimeAnchor& to) {
    const std::string place = "at input frame " + std::to_string(to.inputFrame);
    if (to.inputFrame <= from.inputFrame || to.outputFrame < from.outputFrame)
        throw std::invalid_argument("the time map goes backwards " + place);
    // Anchors are whole samples, so a ratio at the end of the range may be rounded past it.
    const auto inputSamples = static_cast<double>(to.inputFrame - from.inputFrame);
    const auto outputSamples = static_cast<double>(to.outputFrame - from.outputFrame);
    if (outputSamples + 1 < limits::minTimeRatio * inputSamples ||
        outputSamples - 1 > limits::maxTimeRatio * inputSamples)
        requireWithin("the time map's ratio " + place, outputSamples / inputSamples, limits::minTimeRatio,
                      limits::maxTimeRatio);
}

} // namespace

Score::Score(const RenderSettings& settings)
    : timeRatio_(settings.timeRatio), pitchSemitones_(settings.pitchSemitones), anchors_{TimeAnchor{}},
      pitchChanges_(settings.pitchMap) {
    requireWithin("the time ratio", timeRatio_, limits::minTimeRatio, limits::maxTimeRatio);
    requireWithin("the pitch in semitones", pitchSemitones_, -limits::maxShiftSemitones,
                  limits::maxShiftSemitones);

    for (const TimeAnchor& anchor : settings.timeMap) {
        if (anchors_.size() == 1 && anchor.inputFrame == 0 && anchor.outputFrame == 0)
            continue;
        checkSegment(anchors_.back(), anchor);
        anchors_.push_back(anchor);
    }
    if (!std::ranges::is_sorted(pitchChanges_, {}, &PitchChange::inputFrame))
        throw std::invalid_argument("the pitch map goes backwards");
    for (const PitchChange& change : pitchChanges_)
        requireWithin("the mapped pitch in semitones", pitchSemitones_ + change.semitones,
                      -limits::maxShiftSemitones, limits::maxShiftSemitones);
    if (settings.loop)
        pinLoop(*settings.loop, settings.sampleRateHz);
}

// Anchors put both ends on whole samples of the output.
void Score::pinLoop(const Loop& loop, double sampleRateHz) {
    if (loop.startFrame < 0 || loop.endFrame <= loop.startFrame)
        throw std::invalid_argument("the loop from frame " + std::to_string(loop.startFrame) + " to frame " +
                                    std::to_string(loop.endFrame) + " is empty, or starts before the input");
    const TimeAnchor start{loop.startFrame, outputFrameFor(loop.startFrame)};
    TimeAnchor end{loop.endFrame, outputFrameFor(loop.endFrame)};

    // A stretch needs room to bring the phases round again.
    constexpr double shortestStretchedSeconds = 0.1;
    const auto samples = static_cast<double>(loop.endFrame - loop.startFrame);
    const bool keepsCycles = samples < shortestStretchedSeconds * sampleRateHz;
    if (keepsCycles) {
        const double mappedSemitones = cueAt(static_cast<double>(start.outputFrame)).pitchSemitones;
        const double length = std::max(1.0, std::round(samples / std::exp2(mappedSemitones / 12)));
        // Rounding moves a loop of a few samples by over a quarter tone. That is a sampler's way to end a
        // sound rather than a note to hold, and not worth bending what leads up to it.
        constexpr double quarterToneSemitones = 0.5;
        const double semitones = 12 * std::log2(samples / length) - mappedSemitones;
        if (std::abs(semitones) <= quarterToneSemitones || loop.startFrame == 0)
            retuning_ = {semitones, static_cast<double>(start.outputFrame) + length / 2,
                         length / 2 + retuningSeconds * sampleRateHz, retuningSeconds * sampleRateHz};
        const std::int64_t gainedSamples = start.outputFrame + std::llround(length) - end.outputFrame;
        end.outputFrame += gainedSamples;
        for (TimeAnchor& anchor : anchors_)
            anchor.outputFrame += anchor.inputFrame > end.inputFrame ? gainedSamples : 0;
    }
    std::erase_if(anchors_, [&](const TimeAnchor& anchor) {
        const bool inside = anchor.inputFrame > start.inputFrame && anchor.inputFrame < end.inputFrame;
        return anchor.inputFrame == start.inputFrame || anchor.inputFrame == end.inputFrame ||
               (inside && keepsCycles);
    });
    anchors_.insert(anchors_.end(), {start, end});
    std::ranges::sort(anchors_, {}, &TimeAnchor::inputFrame);
}

Cue Score::cueAt(double outputSample) const {
    const auto anchor =
        std::partition_point(
            anchors_.begin() + 1, anchors_.end(),
            [&](const TimeAnchor& later) { return static_cast<double>(later.outputFrame) <= outputSample; }) -
        1;
    const double speed = 1 / std::max(limits::minTimeRatio / 2, ratioAfter(anchor));
    const double tapeSample = static_cast<double>(anchor->inputFrame) +
                              (outputSample - static_cast<double>(anchor->outputFrame)) * speed;

    const auto nextChange =
        std::partition_point(pitchChanges_.begin(), pitchChanges_.end(), [&](const PitchChange& change) {
            return static_cast<double>(change.inputFrame) <= std::max(0.0, tapeSample);
        });
    const double shift = nextChange == pitchChanges_.begin() ? 0 : std::prev(nextChange)->semitones;
    return {.tapeSample = tapeSample,
            .speed = speed,
            .pitchSemitones = pitchSemitones_ + shift + retuning_.semitonesAt(outputSample)};
}

double Score::Retuning::semitonesAt(double outputSample) const {
    const double beyondSamples = std::abs(outputSample - centreSample) - reachSamples;
    return semitones * std::clamp(1 - beyondSamples / glideSamples, 0.0, 1.0);
}

std::int64_t Score::outputFrameFor(std::int64_t inputFrame) const {
    const auto anchor =
        std::partition_point(anchors_.begin() + 1, anchors_.end(),
                             [&](const TimeAnchor& later) { return later.inputFrame <= inputFrame; }) -
        1;
    const double samples = static_cast<double>(inputFrame - anchor->inputFrame) * ratioAfter(anchor);
    return anchor->outputFrame + static_cast<std::int64_t>(std::floor(samples + 0.5));
}

double Score::ratioAfter(Anchors::const_iterator anchor) const {
    const auto next = std::next(anchor);
    if (next == anchors_.end())
        return timeRatio_;
    return static_cast<double>(next->outputFrame - anchor->outputFrame) /
           static_cast<double>(next->inputFrame - anchor->inputFrame);
}

} // namespace lapse::engine
