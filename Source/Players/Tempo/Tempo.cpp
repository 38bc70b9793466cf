#include "Players/Tempo/Tempo.h"

#include "Players/Tempo/Novelty.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace lapse::players {
namespace {

constexpr int slowestTempo = 60, fastestTempo = 200;

/// How well the novelty matches itself at the distances that a tempo implies.
class Repetition {
public:
    explicit Repetition(const Novelty& novelty) : stepsPerSecond_(novelty.stepsPerSecond) {
        const std::vector<double>& values = novelty.values;
        const auto longestLag =
            std::min<std::int64_t>(3 * std::ssize(values) / 4, std::llround(17 * stepsPerSecond_));
        for (std::int64_t lag = 0; lag <= longestLag; ++lag)
            correlation_.push_back(
                std::inner_product(values.begin() + lag, values.end(), values.begin(), 0.0) /
                static_cast<double>(std::ssize(values) - lag));
    }

    /// The mean correlation at a sixteenth, an eighth, and 1, 2, 4, 8 and 16 beats: 1 for a strict pulse.
    [[nodiscard]] double at(double beatsPerMinute) const {
        double sum = 0;
        int count = 0;
        for (double lag = 15 * stepsPerSecond_ / beatsPerMinute;
             count < 7 && lag + 1 < static_cast<double>(correlation_.size()); lag *= 2, ++count) {
            const auto whole = static_cast<std::size_t>(lag);
            const double match =
                std::lerp(correlation_[whole], correlation_[whole + 1], lag - std::floor(lag));
            // A beat need not be divided.
            sum += count < 2 ? std::max(0.0, match) : match;
        }
        return count > 2 && correlation_[0] > 0 ? sum / count / correlation_[0] : 0;
    }

private:
    double stepsPerSecond_;
    std::vector<double> correlation_;
};

// Of a tempo and its double, listeners tend to tap the one nearer to 120.
double likelihoodOf(double beatsPerMinute) {
    constexpr double spreadOctaves = 0.7;
    return std::exp(-0.5 * std::pow(std::log2(beatsPerMinute / 120) / spreadOctaves, 2));
}

// How much it speaks for a tempo that the audio is exactly this many beats long.
double loopWeightOf(unsigned beats) {
    if (std::has_single_bit(beats))
        return 2;
    if (beats % 4 == 0)
        return 1.5;
    return beats % 3 == 0 ? 1.1 : 0;
}

} // namespace

std::optional<double> estimateTempo(std::span<const std::vector<float>> channels, double sampleRateHz,
                                    std::optional<double> wholeSeconds) {
    const std::int64_t samples = channels.empty() ? 0 : std::ssize(channels.front());
    const double seconds = wholeSeconds.value_or(static_cast<double>(samples) / sampleRateHz);
    if (!(seconds >= 0.5))
        return std::nullopt;
    const std::int64_t heardSamples =
        std::min<std::int64_t>(samples, std::llround(tempoHeardSeconds * sampleRateHz));
    const Repetition repetition(
        noveltyOf(channels, sampleRateHz, (samples - heardSamples) / 2, heardSamples));

    double bestTempo = 0, bestScore = 0;
    const auto consider = [&](double tempo, double weight) {
        if (const double score = weight * likelihoodOf(tempo) * repetition.at(tempo); score > bestScore) {
            bestScore = score;
            bestTempo = tempo;
        }
    };
    for (int hundredths = 100 * slowestTempo; hundredths <= 100 * fastestTempo; ++hundredths)
        consider(hundredths / 100.0, 1);
    // Most music is made to a whole number, which the search can miss by this much.
    if (std::abs(std::remainder(bestTempo, 1.0)) < 0.055)
        bestTempo = std::round(bestTempo);
    constexpr unsigned longestLoopBeats = 128;
    for (unsigned beats = 2; beats <= longestLoopBeats; ++beats)
        if (const double tempo = 60 * beats / seconds; tempo >= slowestTempo && tempo <= fastestTempo)
            consider(tempo, loopWeightOf(beats));

    // Speech and noise stay under this, and music with a beat is at 0.2 or more.
    constexpr double leastRepetition = 0.125;
    return bestScore > 0 && repetition.at(bestTempo) > leastRepetition ? std::optional(bestTempo)
                                                                       : std::nullopt;
}

std::optional<double> tempoOfLength(double seconds) {
    for (const int beats : {4, 8, 16, 32})
        if (const double tempo = 60 * beats / seconds; tempo >= 85 && tempo < 170)
            return tempo;
    return std::nullopt;
}

} // namespace lapse::players
