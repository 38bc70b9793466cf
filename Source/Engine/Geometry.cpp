#include "Engine/Geometry.h"

#include "Engine/Require.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace lapse::engine {
namespace {

struct Recipe {
    double frameSeconds;
    bool withLongBand;
    double leadFrames;
};

// In the order of Quality. The leads fill what 25 ms and 85 ms leave at 48 kHz.
constexpr std::array<Recipe, 3> recipes{
    {{0.0055, false, 1.625}, {0.0223, false, 0.96875}, {0.0235, true, 1.5}}};

// Two octaves down, this leaves a synthesis window of 64 samples.
constexpr int leastLeadSamples = 256;

// The size nearest to `samples` of those that FFTW is quick at and that hold the offset grid.
int quickFrameSize(double samples) {
    int best = limits::minFrameSize;
    for (const int base : {64, 80, 96, 144})
        for (int size = base; size <= limits::maxFrameSize; size *= 2)
            if (std::abs(std::log(size / samples)) < std::abs(std::log(best / samples)))
                best = size;
    return best;
}

} // namespace

Geometry geometryFor(const Setup& setup) {
    requireWithin("the sample rate in Hz", setup.sampleRateHz, limits::minSampleRateHz,
                  limits::maxSampleRateHz);
    requireWithin("the number of channels", setup.channels, 1, limits::maxChannels);
    requireWithin("the quality", static_cast<int>(setup.quality), 0, recipes.size() - 1);
    const Recipe& recipe = recipes[static_cast<std::size_t>(setup.quality)];

    Geometry geometry{quickFrameSize(recipe.frameSeconds * setup.sampleRateHz), recipe.withLongBand};
    if (setup.frameSize) {
        requireWithin("the frame size", *setup.frameSize, limits::minFrameSize, limits::maxFrameSize);
        if (*setup.frameSize % limits::frameSizeStep != 0)
            throw std::invalid_argument("the frame size must be a multiple of " +
                                        std::to_string(limits::frameSizeStep) + ", not " +
                                        std::to_string(*setup.frameSize));
        geometry = {*setup.frameSize, false};
    }
    geometry.leadSamples =
        std::max(leastLeadSamples, static_cast<int>(recipe.leadFrames * geometry.frameSize));
    return geometry;
}

int latencySamples(const Setup& setup) {
    return geometryFor(setup).latencySamples();
}

int preRollSamples(const Setup& setup) {
    return geometryFor(setup).frameSize;
}

int windowReachSamples(const Setup& setup) {
    return geometryFor(setup).latencySamples() / 2;
}

int mainFrameSize(const Setup& setup) {
    return geometryFor(setup).frameSize;
}

} // namespace lapse::engine
