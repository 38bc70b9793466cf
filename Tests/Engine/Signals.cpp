#include "Engine/Signals.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <random>
#include <stdexcept>

namespace lapse::signals {
namespace {

constexpr double twoPi = 2 * std::numbers::pi;

class BlockSource final : public AudioSource {
public:
    BlockSource(const Audio& audio, const std::vector<int>& blockSamples)
        : audio_(audio), blockSamples_(blockSamples) {}

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t block = std::max(1, blockSamples_[reads_++ % blockSamples_.size()]);
        const std::size_t length =
            std::min({block, interleaved.size() / audio_.size(), audio_[0].size() - next_});
        for (std::size_t place = 0; place < length; ++place, ++next_)
            for (std::size_t channel = 0; channel < audio_.size(); ++channel)
                interleaved[place * audio_.size() + channel] = audio_[channel][next_];
        return length;
    }

private:
    const Audio& audio_;
    const std::vector<int>& blockSamples_;
    std::size_t reads_ = 0, next_ = 0;
};

double dot(const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void removeProjection(std::vector<double>& from, const std::vector<double>& onto) {
    const double share = dot(from, onto) / dot(onto, onto);
    for (std::size_t n = 0; n < from.size(); ++n)
        from[n] -= share * onto[n];
}

} // namespace

int samplesIn(double seconds, double sampleRateHz) {
    return static_cast<int>(std::lround(seconds * sampleRateHz));
}

double decibels(double powerRatio) {
    return 10 * std::log10(powerRatio);
}

double shifted(double hz, double semitones) {
    return hz * std::exp2(semitones / 12);
}

std::vector<double> allShifted(std::vector<double> hz, double semitones) {
    for (double& frequency : hz)
        frequency = shifted(frequency, semitones);
    return hz;
}

double centsBetween(double hz, double wantedHz) {
    return std::abs(1200 * std::log2(hz / wantedHz));
}

Channel tones(const std::vector<double>& hz, double seconds, double amplitude, double sampleRateHz) {
    std::mt19937 random(7);
    std::vector<double> sum(samplesIn(seconds, sampleRateHz));
    for (const double frequency : hz) {
        const double phase = twoPi * static_cast<double>(random()) / 0x1p32;
        for (int n = 0; n < std::ssize(sum); ++n)
            sum[n] += amplitude * std::sin(twoPi * frequency * n / sampleRateHz + phase);
    }
    return {sum.begin(), sum.end()};
}

Channel noise(int length, double deviation, std::uint32_t seed) {
    std::mt19937 random(seed);
    std::normal_distribution<double> normal(0, deviation);
    Channel channel(length);
    std::ranges::generate(channel, [&] { return static_cast<float>(normal(random)); });
    return channel;
}

Channel kick() {
    Channel channel(samplesIn(0.2));
    double phase = 0.6;
    for (int n = 0; n < std::ssize(channel); ++n) {
        const double seconds = n / rateHz;
        channel[n] = static_cast<float>(0.7 * std::exp(-seconds / 0.025) * std::sin(phase));
        phase += twoPi * (50 + 130 * std::exp(-seconds / 0.02)) / rateHz;
    }
    return channel;
}

Channel snare(std::uint32_t seed) {
    Channel channel = noise(samplesIn(0.1), 0.2, seed);
    for (int n = 0; n < std::ssize(channel); ++n)
        channel[n] *= static_cast<float>(std::exp(-n / (0.01 * rateHz)));
    return channel;
}

void addAt(Channel& channel, const Channel& sound, std::int64_t place) {
    for (std::size_t n = 0; n < sound.size() && place + n < channel.size(); ++n)
        channel[place + n] += sound[n];
}

Audio render(RenderSettings settings, const Audio& input, const std::vector<int>& blockSamples,
             const Isolation& isolation, const Voices& voices) {
    settings.channels = static_cast<int>(input.size());
    BlockSource source(input, blockSamples);
    Renderer renderer(settings, voices, isolation, source);
    Audio output(input.size());
    for (std::size_t reads = 0;; ++reads) {
        Channel block(blockSamples[reads % blockSamples.size()] * input.size());
        const std::size_t length = renderer.read(block);
        if (length == 0 && !block.empty())
            return output;
        for (std::size_t sample = 0; sample < length * input.size(); ++sample)
            output[sample % input.size()].push_back(block[sample]);
    }
}

Channel renderMono(const RenderSettings& settings, const Channel& input) {
    return render(settings, {input}).front();
}

RenderSettings stretchBy(double timeRatio, double pitchSemitones, Quality quality) {
    RenderSettings settings;
    settings.sampleRateHz = rateHz;
    settings.timeRatio = timeRatio;
    settings.pitchSemitones = pitchSemitones;
    settings.quality = quality;
    return settings;
}

std::span<const float> part(const Channel& channel, std::int64_t first, std::int64_t count) {
    if (first < 0 || first + count > std::ssize(channel))
        throw std::out_of_range("the part lies outside the audio");
    return std::span(channel).subspan(first, count);
}

std::span<const float> middleHalf(const Channel& channel) {
    return part(channel, std::ssize(channel) / 4, std::ssize(channel) / 2);
}

double correlation(const Audio& stereo) {
    return std::inner_product(stereo[0].begin(), stereo[0].end(), stereo[1].begin(), 0.0) /
           std::sqrt(energy(stereo[0]) * energy(stereo[1]));
}

bool allFinite(const Channel& channel) {
    return std::ranges::all_of(channel, [](float sample) { return std::isfinite(sample); });
}

double energy(std::span<const float> samples) {
    return std::accumulate(samples.begin(), samples.end(), 0.0,
                           [](double sum, double x) { return sum + x * x; });
}

double peak(std::span<const float> samples) {
    return std::accumulate(samples.begin(), samples.end(), 0.0,
                           [](double most, double x) { return std::max(most, std::abs(x)); });
}

std::int64_t peakSample(const Channel& channel, std::int64_t first, std::int64_t count) {
    const auto samples = part(channel, first, count);
    const auto quieter = [](float a, float b) { return std::abs(a) < std::abs(b); };
    return first + (std::max_element(samples.begin(), samples.end(), quieter) - samples.begin());
}

double nullDepthDb(std::span<const float> reference, std::span<const float> result) {
    if (reference.size() != result.size())
        throw std::length_error("the lengths differ");
    Channel error(reference.size());
    std::transform(reference.begin(), reference.end(), result.begin(), error.begin(), std::minus<>());
    return decibels(energy(reference) / energy(error));
}

Channel difference(Channel channel, int order) {
    for (int pass = 0; pass < order; ++pass)
        std::adjacent_difference(channel.begin(), channel.end(), channel.begin());
    return channel;
}

double amplitudeAt(std::span<const float> samples, double hz, double sampleRateHz) {
    std::complex<double> sum;
    const auto count = static_cast<int>(samples.size());
    for (int n = 0; n < count; ++n) {
        const double x = twoPi * (n + 0.5) / count;
        const double window =
            0.35875 - 0.48829 * std::cos(x) + 0.14128 * std::cos(2 * x) - 0.01168 * std::cos(3 * x);
        sum += window * samples[n] * std::polar(1.0, -twoPi * hz * n / sampleRateHz);
    }
    return 2 * std::abs(sum) / (0.35875 * count);
}

double frequencyHz(std::span<const float> samples, double sampleRateHz) {
    std::vector<double> crossings;
    for (int n = 1; n < std::ssize(samples); ++n)
        if (samples[n - 1] < 0 && samples[n] >= 0)
            crossings.push_back(n - static_cast<double>(samples[n]) / (samples[n] - samples[n - 1]));
    if (crossings.size() < 2)
        return 0;
    return sampleRateHz * static_cast<double>(crossings.size() - 1) / (crossings.back() - crossings.front());
}

double residueDb(std::span<const float> samples, const std::vector<double>& hz, double sampleRateHz) {
    std::vector<double> residue(samples.begin(), samples.end());
    std::vector<std::vector<double>> basis;
    for (const double frequency : hz) {
        for (const double phase : {0.0, twoPi / 4}) {
            std::vector<double> wave(samples.size());
            for (int n = 0; n < std::ssize(wave); ++n)
                wave[n] = std::sin(twoPi * frequency * n / sampleRateHz + phase);
            for (const auto& earlier : basis)
                removeProjection(wave, earlier);
            removeProjection(residue, wave);
            basis.push_back(std::move(wave));
        }
    }
    return decibels(dot(residue, residue) / energy(samples));
}

} // namespace lapse::signals
