#pragma once

#include <lapse/Renderer.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

/// Synthetic audio, and measures of it that share no code with the engine.
namespace lapse::signals {

using Channel = std::vector<float>;
using Audio = std::vector<Channel>;

inline constexpr double rateHz = 44100;
inline constexpr std::array everyQuality{Quality::live, Quality::balanced, Quality::studio, Quality::instant};

/// Whether the later half of each frame is predicted.
inline bool forecasts(Quality quality) {
    return quality == Quality::live || quality == Quality::instant;
}

int samplesIn(double seconds, double sampleRateHz = rateHz);
double decibels(double powerRatio);
double shifted(double hz, double semitones);
std::vector<double> allShifted(std::vector<double> hz, double semitones);
double centsBetween(double hz, double wantedHz);

/// Sines of amplitude `amplitude` each, with seeded phases.
Channel tones(const std::vector<double>& hz, double seconds, double amplitude = 0.2,
              double sampleRateHz = rateHz);
Channel noise(int length, double deviation, std::uint32_t seed);
Channel kick();
Channel snare(std::uint32_t seed);
void addAt(Channel& channel, const Channel& sound, std::int64_t place);

/// Renders through the public Renderer. Reads on both sides take their sizes from `blockSamples` in turn.
Audio render(RenderSettings settings, const Audio& input, const std::vector<int>& blockSamples = {4096},
             const Isolation& isolation = {}, const Voices& voices = {});
Channel renderMono(const RenderSettings& settings, const Channel& input);
RenderSettings stretchBy(double timeRatio, double pitchSemitones = 0, Quality quality = Quality::studio);

std::span<const float> part(const Channel& channel, std::int64_t first, std::int64_t count);
std::span<const float> middleHalf(const Channel& channel);
bool allFinite(const Channel& channel);
double energy(std::span<const float> samples);
double correlation(const Audio& stereo);
double peak(std::span<const float> samples);
std::int64_t peakSample(const Channel& channel, std::int64_t first, std::int64_t count);
double nullDepthDb(std::span<const float> reference, std::span<const float> result);

/// The n-th difference, a steep high-pass filter.
Channel difference(Channel channel, int order);

/// The amplitude at `hz` under a Blackman-Harris window.
double amplitudeAt(std::span<const float> samples, double hz, double sampleRateHz = rateHz);

/// From the times of the first and the last upward zero crossing.
double frequencyHz(std::span<const float> samples, double sampleRateHz = rateHz);

/// What is left, against the whole, after a least-squares fit of steady sines at `hz`.
double residueDb(std::span<const float> samples, const std::vector<double>& hz, double sampleRateHz = rateHz);

} // namespace lapse::signals
