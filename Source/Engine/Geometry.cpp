#include "Engine/Geometry.h"

#include "Engine/Playback/Resampler.h"
#include "Engine/Require.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace lapse::engine {
namespace {

struct Recipe {
    double frameSeconds;
    double leadFrames; ///< for converted main frames
};

// In the order of Quality. Balanced's lead fills what 85 ms leave at 48 kHz.
constexpr std::array<Recipe, 3> recipes{{{0.0213, 1.625}, {0.0223, 0.96875}, {0.0235, 1.5}}};

// A short frame lasts at most as long as 64 samples do at 44.1 kHz.
constexpr double leastShortFramesPerSecond = 689;

// Live's latency is 10 ms, where that lies between these counts of short frames.
constexpr double liveLatencySeconds = 0.01, leastLiveLatencyFrames = 6.875, mostLiveLatencyFrames = 7.5;

// The most that a grain takes on each side of its centre.
constexpr int liveLeadFrames = 2;

// The converter waits for three blocks at worst, less the part of the newest window that is still strong.
constexpr double unheardShortFrames = 2.65;

// Two octaves down, this leaves a synthesis window of 64 samples.
constexpr int leastLeadSamples = 256;

// Of the sizes that FFTW is quick at and that hold the offset grid, the one with the least `cost`.
template <typename Cost>
int quickFrameSize(Cost cost) {
    int best = limits::minFrameSize;
    for (const int base : {64, 80, 96, 144})
        for (int size = base; size <= limits::maxFrameSize; size *= 2)
            if (cost(size) < cost(best))
                best = size;
    return best;
}

int frameSizeNear(double samples) {
    return quickFrameSize([samples](int size) { return std::abs(std::log(size / samples)); });
}

int frameSizeWithin(double samples) {
    return quickFrameSize([samples](int size) { return size <= samples ? -size : size; });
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
    return forecastsMain ? std::min(recordedSamples, tapeSample + latencySamples - leadSamples)
                         : recordedSamples;
}

double Geometry::mostHalfSamples(double pitchRatio) const {
    constexpr int sincSamples = Resampler::reachSamples + 1;
    if (forecastsMain) {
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

double Geometry::mostHopPerHalf() const {
    // A grain is so much shorter than its frame that its neighbours already agree with it.
    return forecastsMain ? 0.7 : 0.55;
}

// The pull blurs the spectrum a little, which tells most in a plain shift, where little else does, and more
// than Balanced can spare. Live gives
// nearly all of a voice to the long band, which is not pulled.
float Geometry::pulsePull(double speed) const {
    if (forecastsMain)
        return 0;
    return speed != 1 ? 0.85F : (shortFrameSize == 0 ? 0.6F : 0);
}

Geometry geometryFor(const Setup& setup) {
    requireWithin("the sample rate in Hz", setup.sampleRateHz, limits::minSampleRateHz,
                  limits::maxSampleRateHz);
    requireWithin("the number of channels", setup.channels, 1, limits::maxChannels);
    requireWithin("the quality", static_cast<int>(setup.quality), 0, recipes.size() - 1);
    const Recipe& recipe = recipes[static_cast<std::size_t>(setup.quality)];

    Geometry geometry;
    if (setup.frameSize) {
        geometry.frameSize = checkedFrameSize(*setup.frameSize);
    } else {
        geometry.frameSize = frameSizeNear(recipe.frameSeconds * setup.sampleRateHz);
        geometry.withLongBand = true;
        geometry.forecastsMain = setup.quality == Quality::live;
        if (setup.quality != Quality::studio)
            geometry.shortFrameSize = frameSizeWithin(setup.sampleRateHz / leastShortFramesPerSecond);
    }
    if (geometry.forecastsMain) {
        geometry.leadSamples = liveLeadFrames * geometry.shortFrameSize;
        geometry.latencySamples = static_cast<int>(std::clamp(
            liveLatencySeconds * setup.sampleRateHz, leastLiveLatencyFrames * geometry.shortFrameSize,
            mostLiveLatencyFrames * geometry.shortFrameSize));
    } else {
        geometry.leadSamples =
            std::max(leastLeadSamples, static_cast<int>(recipe.leadFrames * geometry.frameSize));
        // A window ends M past its centre, its block up to M later, and the lookahead frame M after that.
        geometry.latencySamples = 3 * geometry.longestConvertedSize() + geometry.leadSamples;
    }
    return geometry;
}

int latencySamples(const Setup& setup) {
    return geometryFor(setup).latencySamples;
}

int preRollSamples(const Setup& setup) {
    const Geometry geometry = geometryFor(setup);
    return geometry.forecastsMain ? geometry.latencySamples - geometry.leadSamples : geometry.frameSize;
}

int windowReachSamples(const Setup& setup) {
    const Geometry geometry = geometryFor(setup);
    return std::max(geometry.latencySamples / 2, 2 * geometry.frameSize);
}

int mainFrameSize(const Setup& setup) {
    const Geometry geometry = geometryFor(setup);
    return geometry.forecastsMain ? geometry.shortFrameSize : geometry.frameSize;
}

} // namespace lapse::engine
