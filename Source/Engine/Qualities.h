#pragma once

#include "Vocoder/Tuning.h"

#include <lapse/Settings.h>

namespace lapse::engine {

/// All that sets one quality apart from another.
struct QualityRecipe {
    double frameSeconds = 0.0223;            ///< M, half of the main window
    double shortFrameSeconds = 64 / 44100.0; ///< the most for the M of the short frames

    /// If not 0, this is the latency, and the later half of each frame is forecast to allow it.
    double forecastLatencySeconds = 0;

    double leadFrames = 0; ///< as Geometry::leadSamples: in units of M, or of short frames in a forecast
    double mostHopPerHalf = 0.55; ///< a short grain's neighbours already agree with it, and can overlap less
    vocoder::Tuning tuning;
};

/// Each forecast differs a little from the last, which is neither an attack nor unsteadiness, so the bounds
/// on both are wider. Short grains blur neither a sweep nor a flam. Nearly all of a voice goes to the long
/// band.
constexpr vocoder::Tuning forecastTuning(float steadyFlux) {
    return {.steadyFlux = steadyFlux,
            .closeGapFrames = 0,
            .mostGlideCycles = vocoder::never,
            .attackPowerRatio = 6,
            .stretchedPulsePull = 0,
            .sparedFlux = steadyFlux / 14};
}

/// In the order of Quality: Live, Balanced, Studio and Instant. Balanced's lead fills what 85 ms leave at 48
/// kHz.
inline constexpr std::array<QualityRecipe, allQualityNames.size()> qualityRecipes{{
    {.frameSeconds = 0.0213,
     .forecastLatencySeconds = 0.01,
     .leadFrames = 2,
     .mostHopPerHalf = 0.7,
     .tuning = forecastTuning(6)},
    {.leadFrames = 0.96875, .tuning = {}},
    {.leadFrames = 1.5, .tuning = {.shiftedPulsePull = 0.6F, .leastEnvelopeWindow = 0.5F}},
    {.frameSeconds = 0.0213,
     .shortFrameSeconds = 32 / 44100.0,
     .forecastLatencySeconds = 0.005,
     .leadFrames = 1.75,
     .mostHopPerHalf = 0.85,
     .tuning = forecastTuning(25)},
}};

/// A further voice is heard beside others, and is made in fewer steps so that four cost little more than two.
/// At every quality, these take the place of the main voice's.
struct FurtherVoiceRecipe {
    double forecastHopPerHalf = 1;                      ///< as QualityRecipe::mostHopPerHalf, in a forecast
    double leastEnvelopeHop = 0.5, mostEnvelopeHop = 1; ///< as Layout's
    float diffusedSpeedShare = 0.7F;                    ///< of Tuning::diffusedSpeed
};
inline constexpr FurtherVoiceRecipe furtherVoiceRecipe;

} // namespace lapse::engine
