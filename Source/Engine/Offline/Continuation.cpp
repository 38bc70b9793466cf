#include "Engine/Offline/Continuation.h"

#include "Engine/Tape/Clean.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lapse::engine {
namespace {

constexpr int predictorOrder = 24;

// Burg's method. The forecast's kernel will not do: at the full sample rate, bass needs double precision.
// Returns the taps with the oldest sample's first.
std::vector<double> fitPredictor(const std::vector<double>& signal) {
    std::vector<double> forward = signal, backward = signal, filter{1};
    for (int stage = 1; stage <= predictorOrder && 2 * stage < std::ssize(signal); ++stage) {
        forward.erase(forward.begin());
        backward.pop_back();
        const auto dot = [](const std::vector<double>& a, const std::vector<double>& b) {
            return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
        };
        const double reflection =
            -2 * dot(forward, backward) / (dot(forward, forward) + dot(backward, backward) + 1e-30);
        for (std::size_t n = 0; n < forward.size(); ++n) {
            const double ahead = forward[n];
            forward[n] += reflection * backward[n];
            backward[n] += reflection * ahead;
        }
        filter.push_back(0);
        const std::vector<double> before = filter;
        for (int tap = 1; tap <= stage; ++tap)
            filter[tap] += reflection * before[stage - tap];
    }
    std::vector<double> taps(filter.size() - 1);
    std::transform(filter.rbegin(), filter.rend() - 1, taps.begin(), std::negate<>());
    return taps;
}

} // namespace

void appendContinuation(std::vector<float>& interleaved, int channels, int samples) {
    const int endSample = static_cast<int>(interleaved.size()) / channels;
    const int knownSamples = std::min(endSample, fittedSamples);
    interleaved.resize((endSample + samples) * channels);
    for (int channel = 0; channel < channels; ++channel) {
        std::vector<double> signal;
        double peak = 0;
        for (int n = endSample - knownSamples; n < endSample; ++n) {
            float sample = 0;
            clean(&interleaved[n * channels + channel], &sample, 1);
            signal.push_back(sample);
            peak = std::max(peak, std::abs(signal.back()));
        }
        const std::vector<double> taps = fitPredictor(signal);
        for (int n = 0; n < samples; ++n) {
            const double next =
                std::transform_reduce(taps.begin(), taps.end(), signal.end() - std::ssize(taps), 0.0);
            // The limit keeps a swell from running away.
            signal.push_back(std::clamp(next, -2 * peak, 2 * peak));
            const double place = static_cast<double>(n) / samples,
                         fade = 1 - place * place * place * (4 - 3 * place);
            interleaved[(endSample + n) * channels + channel] = static_cast<float>(fade * signal.back());
        }
    }
}

} // namespace lapse::engine
