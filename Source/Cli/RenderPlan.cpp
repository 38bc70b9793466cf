#include "Cli/RenderPlan.h"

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

/// As in Rubber Band, the overall ratio sets the total length, and the map what happens on the way.
void endAtOverallRatio(std::vector<TimeAnchor>& anchors, double ratio, const Map& map,
                       const InputExtent& input) {
    const TimeAnchor end{input.sampleCount, static_cast<std::int64_t>(std::floor(
                                                static_cast<double>(input.sampleCount) * ratio + 0.5))};
    const int line = map.points.back().line;
    const std::string total = std::to_string(end.outputFrame) + " frames";
    const auto leavesRoom = [&] { return isAllowedRatio(ratioBetween(anchors.back(), end)); };
    // Scripts end a map on the last sample as often as just past it.
    if (anchors.back().inputFrame == end.inputFrame ||
        (anchors.back().inputFrame == end.inputFrame - 1 && !leavesRoom())) {
        // A ratio typed to a few decimals may miss the map's own end by a little.
        if (std::abs(anchors.back().outputFrame - end.outputFrame) > input.sampleRateHz / 1000)
            throw map.errorAt(line, "the map makes the output " + std::to_string(anchors.back().outputFrame) +
                                        " frames long, but the flags make it " + total +
                                        "; leave out --time, --tempo and --duration");
        if (anchors.size() == 1)
            return;
        anchors.pop_back();
    }
    if (anchors.back().outputFrame >= end.outputFrame)
        throw map.errorAt(line, "output frame " + std::to_string(anchors.back().outputFrame) +
                                    " is at or past the end of the output, which the flags put at " + total);
    if (const double rest = ratioBetween(anchors.back(), end); !isAllowedRatio(rest))
        throw map.errorAt(line, "to end at " + total + ", the audio after this line would be stretched by " +
                                    shortNumber(rest, 4) + "; " + ratioLimits());
    anchors.push_back(end);
}

std::vector<TimeAnchor> anchorsFrom(const Map& map, std::optional<double> overallRatio,
                                    const InputExtent& input) {
    requireWithinInput(map, input);
    std::vector<TimeAnchor> anchors{{0, 0}};
    for (const MapPoint& point : map.points) {
        const TimeAnchor anchor{wholeInputSample(point, input), std::llround(point.value)};
        if (point.inputFrame == 0 && anchor.outputFrame != 0)
            throw map.errorAt(point.line, "input frame 0 can only go to output frame 0");
        if (anchor.inputFrame == anchors.back().inputFrame) // fractions that round to one sample
            continue;
        if (const double ratio = ratioBetween(anchors.back(), anchor); !isAllowedRatio(ratio))
            throw map.errorAt(point.line, "the audio up to here would be stretched by " +
                                              shortNumber(ratio, 4) + "; " + ratioLimits());
        anchors.push_back(anchor);
    }
    if (overallRatio)
        endAtOverallRatio(anchors, *overallRatio, map, input);
    return anchors;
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

/// On tape the pitch falls as the audio gets longer. With a time map it changes at every anchor.
void letPitchFollowSpeed(RenderSettings& settings, const InputExtent& input) {
    const auto shiftFor = [&](double ratio, double otherSemitones) {
        const double shift = -12 * std::log2(ratio), total = settings.pitchSemitones + otherSemitones + shift;
        if (std::abs(total) > limits::maxShiftSemitones)
            throw FileError(input.name, "--varispeed at " + shortNumber(ratio, 4) +
                                            " times the length makes a shift of " + shortNumber(total, 4) +
                                            " semitones; Lapse shifts by at most " +
                                            shortNumber(limits::maxShiftSemitones));
        return otherSemitones + shift;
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
std::optional<lapse::Loop> loopToKeepSeamless(const AudioInfo& input, bool isCircular) {
    const auto loop = isCircular ? formats::Loop{.endFrame = input.sampleCount.value()}
                                 : input.metadata.sustainLoop(input.sampleCount);
    if (!loop || loop->endFrame <= loop->startFrame || loop->endFrame > input.sampleCount.value_or(INT64_MAX))
        return {};
    return lapse::Loop{loop->startFrame, loop->endFrame};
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

RenderSettings planRender(const Recipe& recipe, const AudioInfo& input, const std::string& inputName) {
    requireStretchableRate(input.sampleRateHz, inputName);
    const RenderOptions& options = recipe.options;
    const InputExtent extent{inputName, input.sampleCount.value_or(0), input.sampleRateHz};
    const std::optional<double> ratio =
        options.durationSeconds ? ratioForDuration(*options.durationSeconds, extent) : options.timeRatio;

    RenderSettings settings;
    settings.sampleRateHz = input.sampleRateHz;
    settings.channels = input.channels;
    settings.timeRatio = ratio.value_or(1);
    settings.pitchSemitones = options.shiftSemitones();
    if (recipe.timeMap)
        settings.timeMap = anchorsFrom(*recipe.timeMap, ratio, extent);
    if (recipe.pitchMap)
        settings.pitchMap = pitchChangesFrom(*recipe.pitchMap, settings.pitchSemitones, extent);
    if (options.varispeed)
        letPitchFollowSpeed(settings, extent);
    const std::int64_t plainSamples = outputFrameFor(settings, extent.sampleCount);
    settings.loop = loopToKeepSeamless(input, options.loop);
    // A short loop changes the length, which an unasked one may not do where the flags name it.
    if (!options.loop && (options.durationSeconds || recipe.timeMap) &&
        outputFrameFor(settings, extent.sampleCount) != plainSamples)
        settings.loop.reset();
    settings.quality = options.quality;
    settings.frameSize = options.converter.frameSize;
    settings.tone = options.converter.tone;
    settings.measureSnr = options.json || !options.quiet;
    return settings;
}

Retiming retimingFor(const RenderSettings& settings, std::optional<std::int64_t> inputSamples,
                     int outputRateHz) {
    const double rateRatio = outputRateHz / settings.sampleRateHz;
    const bool isMapped = !settings.timeMap.empty() && inputSamples > 0;
    return {.inputRateHz = static_cast<int>(settings.sampleRateHz),
            .outputRateHz = outputRateHz,
            .outputSampleFor =
                [=](std::int64_t sample) {
                    return std::llround(static_cast<double>(outputFrameFor(settings, sample)) * rateRatio);
                },
            .speed = 1 / (isMapped ? ratioBetween(
                                         {}, {*inputSamples, std::max<std::int64_t>(
                                                                 1, outputFrameFor(settings, *inputSamples))})
                                   : settings.timeRatio),
            .pitchSemitones = keyShiftSemitones(settings)};
}

} // namespace lapse::cli
