#include "Cli/RenderPlan.h"

#include "Formats/System/Text.h"

#include <algorithm>
#include <cmath>

namespace lapse::cli {
namespace {

struct InputExtent {
    const std::string& name;
    std::int64_t frames;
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
    if (input.frames == 0)
        throw FileError(input.name, "it holds no audio to stretch to --duration");
    const double ratio = std::round(seconds * input.sampleRateHz) / static_cast<double>(input.frames);
    if (!isAllowedRatio(ratio))
        throw FileError(input.name, "--duration " + shortNumber(seconds) + " is " + shortNumber(ratio, 4) +
                                        " times its length; " + ratioLimits());
    return ratio;
}

void requireWithinInput(const Map& map, const InputExtent& input) {
    for (const MapPoint& point : map.points)
        if (point.inputFrame > input.frames)
            throw map.errorAt(point.line, "input frame " + std::to_string(point.inputFrame) +
                                              " is past the end of " + input.name + ", which has " +
                                              std::to_string(input.frames) + " frames");
    // "0 0", "2 3" would be obeyed within the first millisecond, and seem to do nothing.
    const MapPoint& last = map.points.back();
    const std::int64_t inputSeconds = input.frames / input.sampleRateHz;
    if (last.inputFrame > 0 && last.inputFrame < input.frames && last.inputFrame <= inputSeconds + 1)
        throw map.errorAt(last.line, "the map ends at frame " + std::to_string(last.inputFrame) +
                                         ", which looks like seconds; multiply by the sample rate, " +
                                         std::to_string(input.sampleRateHz));
}

/// As in Rubber Band, the overall ratio sets the total length, and the map what happens on the way.
void endAtOverallRatio(std::vector<TimeAnchor>& anchors, double ratio, const Map& map,
                       const InputExtent& input) {
    const TimeAnchor end{
        input.frames, static_cast<std::int64_t>(std::floor(static_cast<double>(input.frames) * ratio + 0.5))};
    const int line = map.points.back().line;
    const std::string total = std::to_string(end.outputFrame) + " frames";
    if (anchors.back().inputFrame == end.inputFrame) {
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
        const TimeAnchor anchor{point.inputFrame, std::llround(point.value)};
        if (anchor.inputFrame == 0) {
            if (anchor.outputFrame != 0)
                throw map.errorAt(point.line, "input frame 0 can only go to output frame 0");
            continue;
        }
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
        changes.push_back({point.inputFrame, point.value});
    }
    return changes;
}

} // namespace

RenderSettings planRender(const Recipe& recipe, const AudioInfo& input, const std::string& inputName) {
    requireStretchableRate(input.sampleRateHz, inputName);
    const RenderOptions& options = recipe.options;
    const InputExtent extent{inputName, input.frames.value_or(0), input.sampleRateHz};
    const std::optional<double> ratio =
        options.durationSeconds ? ratioForDuration(*options.durationSeconds, extent) : options.timeRatio;

    RenderSettings settings;
    settings.sampleRateHz = input.sampleRateHz;
    settings.channels = input.channels;
    settings.timeRatio = ratio.value_or(1);
    settings.pitchSemitones = options.pitchSemitones;
    if (recipe.timeMap)
        settings.timeMap = anchorsFrom(*recipe.timeMap, ratio, extent);
    if (recipe.pitchMap)
        settings.pitchMap = pitchChangesFrom(*recipe.pitchMap, options.pitchSemitones, extent);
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
            .pitchSemitones = settings.pitchSemitones};
}

} // namespace lapse::cli
