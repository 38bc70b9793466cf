#include "Engine/Geometry.h"

#include "Engine/Playback/Resampler.h"
#include "Engine/Qualities.h"
#include "Engine/Require.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace lapse::engine {
namespace {

// The converter's kernels take no less.
constexpr int leastShortFrameSize = 32;

// A forecast's latency is kept between these counts of short frames, which matters at unusual sample rates.
constexpr double leastForecastLatencyFrames = 6.875, mostForecastLatencyFrames = 7.5;

// As measured on white noise.
constexpr float forecastHeardShare = 0.75F;

// The converter waits for three blocks at worst, less the part of the newest window that is still strong.
constexpr double unheardShortFrames = 2.65;

// Two octaves down, this leaves a synthesis window of 64 samples.
constexpr int leastLeadSamples = 256;

// Of the sizes that FFTW is quick at and that hold the offset grid, the one with the least `cost`.
template <typename Cost>
int quickFrameSize(int leastSize, Cost cost) {
    int best = leastSize;
    for (const int base : {32, 48, 80, 144})
        for (int size = base; size <= limits::maxFrameSize; size *= 2)
            if (size > leastSize && cost(size) < cost(best))
                best = size;
    return best;
}

int frameSizeNear(double samples) {
    return quickFrameSize(limits::minFrameSize,
                          [samples](int size) { return std::abs(std::log(size / samples)); });
}

int shortFrameSizeWithin(double samples) {
    return quickFrameSize(leastShortFrameSize,
                          [samples](int size) { return size < samples + 0.5 ? -size : size; });
}

// With one resolution there are no short frames to forecast from.
const QualityRecipe& recipeFor(const Setup& setup) {
    requireWithin("the quality", static_cast<int>(setup.quality), 0, qualityRecipes.size() - 1);
    const QualityRecipe& recipe = qualityRecipes[static_cast<std::size_t>(setup.quality)];
    return setup.frameSize && recipe.forecastLatencySeconds > 0
               ? qualityRecipes[static_cast<std::size_t>(Quality::balanced)]
               : recipe;
}

int checkedFrameSize(int frameSize) {
    requireWithin("the frame size", frameSize, limits::minFrameSize, limits::maxFrameSize);
    if (frameSize % limits::frameSizeStep != 0)
        throw std::invalid_argument("the frame size must be a multiple of " +
                                    std::to_string(limits::frameSizeStep) + ", not " +
                                    std::to_string(frameSize));
    return frameSize;
}

} // namespace

std::int64_t Geometry::heardSamples(std::int64_t tapeSample, std::int64_t recordedSamples) const {
    return forecasts ? std::min(recordedSamples, tapeSample + latencySamples - leadSamples) : recordedSamples;
}

double Geometry::halfWithinLead(double pitchRatio) const {
    constexpr int sincSamples = Resampler::reachSamples + 1;
    if (forecasts) {
        // A grain of half H is made H early and reads pH ahead. Just after an attack it is placed up to (p -
        // 1)H later on the tape, and then only its faint end may be cut short.
        const double room = latencySamples - unheardShortFrames * shortFrameSize - sincSamples / pitchRatio;
        const double reach = 1 + pitchRatio + std::max(0.0, pitchRatio - 1) / 2;
        return std::min(pitchRatio * room / reach, pitchRatio * leadSamples - sincSamples);
    }
    // Shifting down by p stretches the window by 1/p on the way out, and an onset's hold then reads (1/p - 1)
    // of it ahead.
    const double down = std::min(1.0, pitchRatio);
    return (down * leadSamples - sincSamples) / (2 - down);
}

Geometry Geometry::forFurtherVoice() const {
    Geometry further = *this;
    if (forecasts)
        further.mostHopPerHalf = furtherVoiceRecipe.forecastHopPerHalf;
    further.layout.leastEnvelopeHop = furtherVoiceRecipe.leastEnvelopeHop;
    further.layout.mostEnvelopeHop = furtherVoiceRecipe.mostEnvelopeHop;
    further.layout.tuning.diffusedSpeed *= furtherVoiceRecipe.diffusedSpeedShare;
    return further;
}

Geometry geometryFor(const Setup& setup) {
    requireWithin("the sample rate in Hz", setup.sampleRateHz, limits::minSampleRateHz,
                  limits::maxSampleRateHz);
    requireWithin("the number of channels", setup.channels, 1, limits::maxChannels);
    const QualityRecipe& recipe = recipeFor(setup);
    const int frameSize = setup.frameSize ? checkedFrameSize(*setup.frameSize)
                                          : frameSizeNear(recipe.frameSeconds * setup.sampleRateHz);
    const int shortSize =
        setup.frameSize ? 0 : shortFrameSizeWithin(recipe.shortFrameSeconds * setup.sampleRateHz);
    Geometry geometry{.layout = {frameSize, frameSize / vocoder::offsetsPerFrame, setup.channels,
                                 setup.sampleRateHz, !setup.frameSize, setup.tuning.value_or(recipe.tuning)},
                      .shortFrameSize = shortSize,
                      .forecasts = recipe.forecastLatencySeconds > 0,
                      .mostHopPerHalf = recipe.mostHopPerHalf};
    if (geometry.forecasts) {
        // A forecast ages with every short frame, so it is made anew as often.
        if (geometry.layout.gridSamples >= 2 * shortSize)
            geometry.layout.gridSamples /= 2;
        geometry.layout.leastEnvelopeHop = 0.08; // the shortest grains share their gains
        geometry.layout.heardShare = forecastHeardShare;
        geometry.leadSamples = static_cast<int>(recipe.leadFrames * shortSize);
        geometry.latencySamples = static_cast<int>(
            std::clamp(recipe.forecastLatencySeconds * setup.sampleRateHz,
                       leastForecastLatencyFrames * shortSize, mostForecastLatencyFrames * shortSize));
    } else {
        geometry.leadSamples = std::max(leastLeadSamples, static_cast<int>(recipe.leadFrames * frameSize));
        // A window ends M past its centre, its block up to M later, and the lookahead frame M after that.
        geometry.latencySamples = 3 * frameSize + geometry.leadSamples;
    }
    return geometry;
}

int latencySamples(const Setup& setup) {
    return geometryFor(setup).latencySamples;
}

int preRollSamples(const Setup& setup) {
    const Geometry geometry = geometryFor(setup);
    return geometry.forecasts ? geometry.latencySamples - geometry.leadSamples : geometry.layout.frameSize;
}

int windowReachSamples(const Setup& setup) {
    const Geometry geometry = geometryFor(setup);
    return std::max(geometry.latencySamples / 2, 2 * geometry.layout.frameSize);
}

int mainFrameSize(const Setup& setup) {
    return geometryFor(setup).convertedFrameSize();
}

} // namespace lapse::engine
