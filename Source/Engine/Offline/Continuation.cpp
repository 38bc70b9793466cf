#include "Engine/Offline/Continuation.h"

#include "Engine/Tape/Clean.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lapse::engine {
namespace {

constexpr int predictorOrder = 24;

struct Predictor {
    std::vector<double> taps;   ///< the oldest sample's first
    std::vector<double> errors; ///< what they leave of the signal
};

// Burg's method. The forecast's kernel will not do: at the full sample rate, bass needs double precision.
Predictor fitPredictor(const std::vector<double>& signal) {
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
    return {taps, forward};
}

struct Repeat {
    int lag = 0;
    double correlation = 0;
};

/// The lag, within a range, at which the later half of `values` is most like what came before it.
Repeat bestRepeat(const std::vector<double>& values, int firstLag, int lastLag) {
    const auto half = values.end() - std::ssize(values) / 2;
    const auto dot = [&](int lag, int otherLag) {
        return std::transform_reduce(half - lag, values.end() - lag, half - otherLag, 0.0);
    };
    const double energy = dot(0, 0);
    Repeat best;
    for (int lag = firstLag; lag <= std::min<std::ptrdiff_t>(lastLag, half - values.begin()); ++lag)
        if (const double correlation = 2 * dot(lag, 0) / (energy + dot(lag, lag) + 1e-30);
            correlation > best.correlation)
            best = {lag, correlation};
    return best;
}

// The pulses of a voice or a saw are beyond a short predictor, and stay in its errors. Returns their period,
// or zero.
int periodOf(const std::vector<double>& errors) {
    constexpr int step = 8;
    std::vector<double> coarse(errors.size() / step);
    for (std::size_t n = 0; n + 2 < coarse.size(); ++n)
        for (std::size_t offset = 0; offset < 2 * step; ++offset)
            coarse[n + 2] += errors[errors.size() % step + (n + 1) * step + offset];
    const Repeat rough = bestRepeat(coarse, 4, fittedSamples);
    return rough.correlation > 0.5 ? bestRepeat(errors, (rough.lag - 1) * step, (rough.lag + 1) * step).lag
                                   : 0;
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
        const auto [taps, errors] = fitPredictor(signal);
        const int period = periodOf(errors);
        for (int n = 0; n < samples; ++n) {
            const double next =
                std::transform_reduce(taps.begin(), taps.end(), signal.end() - std::ssize(taps),
                                      period > 0 ? errors.end()[n % period - period] : 0.0);
            // The limit keeps a swell from running away.
            signal.push_back(std::clamp(next, -2 * peak, 2 * peak));
            const double place = static_cast<double>(n) / samples,
                         fade = 1 - place * place * place * (4 - 3 * place);
            interleaved[(endSample + n) * channels + channel] = static_cast<float>(fade * signal.back());
        }
    }
}

// Reversing all the values reverses the channels too, which is undone with the rest.
void prependContinuation(std::vector<float>& interleaved, int channels, int samples) {
    std::ranges::reverse(interleaved);
    appendContinuation(interleaved, channels, samples);
    std::ranges::reverse(interleaved);
}

} // namespace lapse::engine
