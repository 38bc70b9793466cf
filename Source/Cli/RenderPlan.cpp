#include "Cli/RenderPlan.h"

#include "Engine/Voices.h"
#include "Formats/System/Text.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace lapse::cli {
namespace {

struct InputExtent {
    const std::string& name;
    std::int64_t sampleCount;
    int sampleRateHz;
};

std::string ratioLimits() {
    return "Lapse stretches by " + shortNumber(limits::minTimeRatio) + " to " +
           shortNumber(limits::maxTimeRatio);
}

bool isAllowedRatio(double ratio) {
    return ratio >= limits::minTimeRatio && ratio <= limits::maxTimeRatio;
}

double ratioBetween(const TimeAnchor& from, const TimeAnchor& to) {
    return static_cast<double>(to.outputFrame - from.outputFrame) /
           static_cast<double>(to.inputFrame - from.inputFrame);
}

double ratioForDuration(double seconds, const InputExtent& input) {
    if (input.sampleCount == 0)
        throw FileError(input.name, "it holds no audio to stretch to --duration");
    const double ratio = std::round(seconds * input.sampleRateHz) / static_cast<double>(input.sampleCount);
    if (!isAllowedRatio(ratio))
        throw FileError(input.name, "--duration " + shortNumber(seconds) + " is " + shortNumber(ratio, 4) +
                                        " times its length; " + ratioLimits());
    return ratio;
}

void requireWithinInput(const Map& map, const InputExtent& input) {
    for (const MapPoint& point : map.points)
        if (point.inputFrame >= static_cast<double>(input.sampleCount + 1))
            throw map.errorAt(point.line, "input frame " + placeText(point.inputFrame) +
                                              " is past the end of " + input.name + ", which has " +
                                              std::to_string(input.sampleCount) + " frames");
    // "0 0", "2 3" would be obeyed within the first millisecond, and seem to do nothing.
    const MapPoint& last = map.points.back();
    const auto sampleCount = static_cast<double>(input.sampleCount);
    if (last.inputFrame > 0 && last.inputFrame < sampleCount - 1 &&
        last.inputFrame <= sampleCount / input.sampleRateHz + 1)
        throw map.errorAt(last.line, "the map ends at frame " + placeText(last.inputFrame) +
                                         ", which looks like seconds; multiply by the sample rate, " +
                                         std::to_string(input.sampleRateHz));
}

std::int64_t wholeInputSample(const MapPoint& point, const InputExtent& input) {
    return std::min<std::int64_t>(std::llround(point.inputFrame), input.sampleCount);
}

struct MapAnchor : TimeAnchor {
    int line = 0;
};

/// As in Rubber Band, the overall ratio sets the total length, and the map what happens on the way.
void endAtOverallRatio(std::vector<MapAnchor>& anchors, double ratio, const Map& map,
                       const InputExtent& input) {
    const MapAnchor last = anchors.back();
    const MapAnchor end{{input.sampleCount, static_cast<std::int64_t>(std::floor(
                                                static_cast<double>(input.sampleCount) * ratio + 0.5))},
                        last.line};
    const std::string total = std::to_string(end.outputFrame) + " frames";
    // Scripts end a map on the last sample as often as just past it.
    if (last.inputFrame == end.inputFrame ||
        (last.inputFrame == end.inputFrame - 1 && !isAllowedRatio(ratioBetween(last, end)))) {
        // A ratio typed to a few decimals may miss the map's own end by a little.
        if (std::abs(last.outputFrame - end.outputFrame) > input.sampleRateHz / 1000)
            throw map.errorAt(last.line, "the map makes the output " + std::to_string(last.outputFrame) +
                                             " frames long, but the flags make it " + total +
                                             "; leave out --time, --tempo and --duration");
        anchors.pop_back();
        for (MapAnchor& anchor : anchors)
            anchor.outputFrame = std::min(anchor.outputFrame, end.outputFrame);
    } else if (last.outputFrame >= end.outputFrame) {
        throw map.errorAt(last.line, "output frame " + std::to_string(last.outputFrame) +
                                         " is at or past the end of the output, which the flags put at " +
                                         total);
    } else if (const double rest = ratioBetween(last, end); !isAllowedRatio(rest)) {
        throw map.errorAt(last.line, "to end at " + total +
                                         ", the audio after this line would be stretched by " +
                                         shortNumber(rest, 4) + "; " + ratioLimits());
    }
    anchors.push_back(end);
}

std::vector<MapAnchor> anchorsFrom(const Map& map, std::optional<double> overallRatio,
                                   const InputExtent& input) {
    requireWithinInput(map, input);
    constexpr int longestAddedSeconds =
        3600; // so that a slip of the finger cannot fill the disk with silence
    const double mostOutputFrames = limits::maxTimeRatio * static_cast<double>(input.sampleCount) +
                                    1.0 * longestAddedSeconds * input.sampleRateHz;
    std::vector<MapAnchor> anchors;
    for (const MapPoint& point : map.points) {
        if (point.value > mostOutputFrames)
            throw map.errorAt(point.line, "output frame " + placeText(point.value) +
                                              " would take over an hour of silence to reach; " +
                                              ratioLimits());
        anchors.push_back({{wholeInputSample(point, input), std::llround(point.value)}, point.line});
    }
    if (overallRatio)
        endAtOverallRatio(anchors, *overallRatio, map, input);
    return anchors;
}

/// An aligner's map is full of tiny steps along one column alone, and splicing each would chop the sound.
/// Where moving an anchor a very little brings its ratio within the limits, that is done instead.
TimeAnchor nudged(TimeAnchor from, TimeAnchor to, TimeAnchor last, int sampleRateHz) {
    const auto atLeast = [](std::int64_t frames, double ratio) {
        return static_cast<std::int64_t>(std::ceil(static_cast<double>(frames) * ratio));
    };
    const TimeAnchor moved{
        std::max(to.inputFrame,
                 from.inputFrame + atLeast(to.outputFrame - from.outputFrame, 1 / limits::maxTimeRatio)),
        std::max(to.outputFrame,
                 from.outputFrame + atLeast(to.inputFrame - from.inputFrame, limits::minTimeRatio))};
    const std::int64_t toleratedFrames = sampleRateHz / 400; // 2.5 ms
    if (to.inputFrame > 0 && moved.inputFrame <= std::min(to.inputFrame + toleratedFrames, last.inputFrame) &&
        moved.outputFrame <= std::min(to.outputFrame + toleratedFrames, last.outputFrame))
        return moved;
    return {std::max(to.inputFrame, from.inputFrame), std::max(to.outputFrame, from.outputFrame)};
}

/// A part that is too long to squeeze loses its middle, and one that is too short to stretch is followed by
/// silence.
void followTimeMap(const std::vector<MapAnchor>& anchors, const InputExtent& input, RenderPlan& plan) {
    std::vector<TimeAnchor>& timeMap = plan.settings.timeMap = {{0, 0}};
    std::vector<int> splicedLines;
    TimeAnchor from;
    for (const MapAnchor& anchor : anchors) {
        const TimeAnchor to = nudged(from, static_cast<const TimeAnchor&>(anchor),
                                     static_cast<const TimeAnchor&>(anchors.back()), input.sampleRateHz);
        const std::int64_t frames = to.inputFrame - from.inputFrame,
                           outputFrames = to.outputFrame - from.outputFrame;
        const std::int64_t keptFrames = std::min<std::int64_t>(
            frames, std::llround(static_cast<double>(outputFrames) / limits::minTimeRatio));
        const bool needsSilence =
            static_cast<double>(outputFrames) > limits::maxTimeRatio * static_cast<double>(frames);
        const std::int64_t silentFrames = needsSilence ? outputFrames - frames : 0,
                           start = timeMap.back().inputFrame;
        if (needsSilence || keptFrames < frames) {
            const std::int64_t offset = needsSilence ? frames : keptFrames / 2;
            plan.splices.push_back(
                {from.inputFrame + offset, frames - keptFrames, silentFrames, start + offset});
            if (frames > 0) // a lead-in or a rest is no more than was asked
                splicedLines.push_back(anchor.line);
        }
        if (outputFrames > 0)
            timeMap.push_back({start + keptFrames + silentFrames, to.outputFrame});
        from = to;
    }
    if (!splicedLines.empty())
        plan.warnings.push_back(
            "line " + std::to_string(splicedLines.front()) +
            (splicedLines.size() > 1 ? " and " + std::to_string(splicedLines.size() - 1) + " more" : "") +
            ": " + ratioLimits() + ", so audio is cut out or silence is put in to get there");
}

std::vector<PitchChange> pitchChangesFrom(const Map& map, double baseSemitones, const InputExtent& input) {
    requireWithinInput(map, input);
    std::vector<PitchChange> changes;
    for (const MapPoint& point : map.points) {
        if (const double total = baseSemitones + point.value; std::abs(total) > limits::maxShiftSemitones)
            throw map.errorAt(point.line, "the shift comes to " + shortNumber(total) +
                                              " semitones; Lapse shifts by at most " +
                                              shortNumber(limits::maxShiftSemitones));
        changes.push_back({wholeInputSample(point, input), point.value});
    }
    return changes;
}

/// On tape the pitch falls as the audio gets longer. Returns by how much, if `semitones` leave room for that.
double tapeShiftSemitones(double ratio, double semitones, const std::string& inputName) {
    const double shift = -12 * std::log2(ratio);
    if (std::abs(semitones + shift) > limits::maxShiftSemitones)
        throw FileError(inputName,
                        "--varispeed at " + shortNumber(ratio, 4) + " times the length makes a shift of " +
                            shortNumber(semitones + shift, 4) + " semitones; Lapse shifts by at most " +
                            shortNumber(limits::maxShiftSemitones));
    return shift;
}

/// With a time map the pitch changes at every anchor.
void letPitchFollowSpeed(RenderSettings& settings, const InputExtent& input) {
    const auto shiftFor = [&](double ratio, double otherSemitones) {
        return otherSemitones +
               tapeShiftSemitones(ratio, settings.pitchSemitones + otherSemitones, input.name);
    };
    if (settings.timeMap.empty() && settings.pitchMap.empty()) {
        settings.pitchSemitones += shiftFor(settings.timeRatio, 0);
        return;
    }
    const std::vector<TimeAnchor>& anchors = settings.timeMap;
    const std::vector<PitchChange> mapped = std::exchange(settings.pitchMap, {});
    std::set<std::int64_t> starts{0};
    for (const TimeAnchor& anchor : anchors)
        starts.insert(anchor.inputFrame);
    for (const PitchChange& change : mapped)
        starts.insert(change.inputFrame);
    starts.erase(starts.lower_bound(input.sampleCount), starts.end());
    for (const std::int64_t start : starts) {
        const auto anchor = std::ranges::upper_bound(anchors, start, {}, &TimeAnchor::inputFrame);
        const auto change = std::ranges::upper_bound(mapped, start, {}, &PitchChange::inputFrame);
        settings.pitchMap.push_back(
            {start, shiftFor(anchor == anchors.end() ? settings.timeRatio : ratioBetween(anchor[-1], *anchor),
                             change == mapped.begin() ? 0 : change[-1].semitones)});
    }
}

/// A loop that is empty or runs past the end cannot be played, so it has no seam to keep.
std::optional<lapse::Loop> loopToKeepSeamless(const AudioInfo& input, bool isCircular,
                                              std::span<const Splice> splices) {
    const auto loop = isCircular ? formats::Loop{.endFrame = input.sampleCount.value()}
                                 : input.metadata.sustainLoop(input.sampleCount);
    if (!loop || loop->endFrame <= loop->startFrame || loop->endFrame > input.sampleCount.value_or(INT64_MAX))
        return {};
    const lapse::Loop spliced{isCircular ? 0 : splicedFrameFor(splices, loop->startFrame),
                              splicedFrameFor(splices, loop->endFrame)};
    return spliced.startFrame < spliced.endFrame ? std::optional(spliced) : std::nullopt;
}

/// The shift that the audio has throughout, if a map does not vary it, or else the one that the map adds to.
double keyShiftSemitones(const RenderSettings& settings) {
    const std::vector<PitchChange>& changes = settings.pitchMap;
    const bool isSteady = !changes.empty() && changes.front().inputFrame == 0 &&
                          std::ranges::all_of(changes, [&](const PitchChange& change) {
                              return std::abs(change.semitones - changes.front().semitones) < 0.5;
                          });
    return settings.pitchSemitones + (isSteady ? changes.front().semitones : 0);
}

} // namespace

RenderPlan planRender(const Recipe& recipe, const AudioInfo& input, const std::string& inputName) {
    requireStretchableRate(input.sampleRateHz, inputName);
    const RenderOptions& options = recipe.options;
    InputExtent extent{inputName, input.sampleCount.value_or(0), input.sampleRateHz};
    const std::optional<double> ratio =
        options.durationSeconds ? ratioForDuration(*options.durationSeconds, extent) : options.timeRatio;

    RenderPlan plan;
    RenderSettings& settings = plan.settings;
    settings.sampleRateHz = input.sampleRateHz;
    settings.channels = input.channels;
    settings.timeRatio = ratio.value_or(1);
    settings.pitchSemitones = options.shiftSemitones();
    if (recipe.timeMap)
        followTimeMap(anchorsFrom(*recipe.timeMap, ratio, extent), extent, plan);
    if (recipe.pitchMap)
        settings.pitchMap = pitchChangesFrom(*recipe.pitchMap, settings.pitchSemitones, extent);
    for (PitchChange& change : settings.pitchMap)
        change.inputFrame = splicedFrameFor(plan.splices, change.inputFrame);
    extent.sampleCount = splicedFrameFor(plan.splices, extent.sampleCount);
    if (options.varispeed)
        letPitchFollowSpeed(settings, extent);
    const std::int64_t plainSamples = outputFrameFor(settings, extent.sampleCount);
    settings.loop = loopToKeepSeamless(input, options.loop, plan.splices);
    // A short loop changes the length, which an unasked one may not do where the flags name it.
    if (!options.loop && (options.durationSeconds || recipe.timeMap) &&
        outputFrameFor(settings, extent.sampleCount) != plainSamples)
        settings.loop.reset();
    settings.quality = options.quality;
    settings.frameSize = options.converter.frameSize;
    settings.tone = options.converter.tone;
    settings.measureSnr = options.json || !options.quiet;
    return plan;
}

Voices planVoices(const RenderOptions& options, const RenderSettings& settings,
                  const std::string& inputName) {
    Voices voices = options.voices;
    for (Voice& voice : voices.extra)
        if (options.varispeed && engine::sounds(voice))
            voice.pitchSemitones += tapeShiftSemitones(settings.timeRatio, voice.pitchSemitones, inputName);
    return voices;
}

Retiming retimingFor(const RenderPlan& plan, std::optional<std::int64_t> inputSamples, int outputRateHz) {
    const RenderSettings& settings = plan.settings;
    const double rateRatio = outputRateHz / settings.sampleRateHz;
    const auto landing = [plan](std::int64_t sample) {
        return outputFrameFor(plan.settings, splicedFrameFor(plan.splices, sample));
    };
    const bool isMapped = !settings.timeMap.empty() && inputSamples > 0;
    return {.inputRateHz = static_cast<int>(settings.sampleRateHz),
            .outputRateHz = outputRateHz,
            .outputSampleFor =
                [=](std::int64_t sample) {
                    return std::llround(static_cast<double>(landing(sample)) * rateRatio);
                },
            .speed = 1 / (isMapped ? ratioBetween({}, {*inputSamples,
                                                       std::max<std::int64_t>(1, landing(*inputSamples))})
                                   : settings.timeRatio),
            .pitchSemitones = keyShiftSemitones(settings)};
}

} // namespace lapse::cli
