#include "Engine/Signals.h"

#include <catch2/catch.hpp>

#include <cmath>
#include <numbers>
#include <random>

using namespace lapse;
using namespace lapse::signals;

namespace {

/// A codec's front half, straight from the definitions, that switches blocks and shapes at random.
class TextbookEncoder final : public MdctSource {
public:
    TextbookEncoder(const Audio& audio, std::int64_t delay, unsigned switchOneIn)
        : audio_(audio), delay_(delay), switchOneIn_(switchOneIn), last_(audio.size()) {}

    [[nodiscard]] int frameSize() const override { return size; }
    [[nodiscard]] std::int64_t delaySamples() const override { return delay_; }

    std::size_t readFrame(std::span<MdctFrame> channels) override {
        const std::int64_t samplesLeft = std::ssize(audio_[0]) + delay_ - start_;
        for (std::size_t channel = 0; channel < channels.size(); ++channel) {
            MdctFrame& frame = channels[channel];
            const bool opensShort = last_[channel].sequence == BlockSequence::longStart ||
                                    last_[channel].sequence == BlockSequence::eightShort;
            if (opensShort)
                frame.sequence = random_() % 2 == 0 ? BlockSequence::eightShort : BlockSequence::longStop;
            else if (switchOneIn_ > 0 && random_() % switchOneIn_ == 0)
                frame.sequence = BlockSequence::longStart;
            frame.shape = random_() % 2 == 0 ? MdctWindow::kbd : MdctWindow::sine;
            encode(audio_[channel], last_[channel].shape, frame);
            last_[channel] = frame;
        }
        start_ += size;
        return std::clamp<std::int64_t>(samplesLeft, 0, size);
    }

    int size = 256;

private:
    static std::vector<float> slope(MdctWindow shape, int samples, int within) {
        std::vector<float> rise =
            makeWindow(shape == MdctWindow::kbd && samples * 8 <= within ? MdctWindow::kbd6 : shape, samples);
        rise.resize(samples);
        return rise;
    }

    [[nodiscard]] std::vector<float> longSlope(MdctWindow shape, bool isShort) const {
        std::vector<float> rise = slope(shape, isShort ? size / 8 : size, size);
        rise.insert(rise.begin(), (size - rise.size()) / 2, 0.0F);
        rise.resize(size, 1);
        return rise;
    }

    void encode(const Channel& channel, MdctWindow lastShape, const MdctFrame& frame) const {
        if (frame.sequence != BlockSequence::eightShort) {
            transform(channel, start_, longSlope(lastShape, frame.sequence == BlockSequence::longStop),
                      longSlope(frame.shape, frame.sequence == BlockSequence::longStart),
                      frame.coefficients.data());
            return;
        }
        const int m = size / 8;
        for (int block = 0; block < 8; ++block)
            transform(channel, start_ + (size - m) / 2 + block * m,
                      slope(block == 0 ? lastShape : frame.shape, m, size), slope(frame.shape, m, size),
                      &frame.coefficients[block * m]);
    }

    void transform(const Channel& channel, std::int64_t first, const std::vector<float>& rise,
                   const std::vector<float>& fallReversed, float* coefficients) const {
        const auto m = static_cast<int>(rise.size());
        for (int l = 0; l < m; ++l) {
            double sum = 0;
            for (int n = 0; n < 2 * m; ++n)
                if (const std::int64_t at = first + n - delay_; at >= 0 && at < std::ssize(channel))
                    sum += (n < m ? rise[n] : fallReversed[2 * m - 1 - n]) * channel[at] *
                           std::cos(std::numbers::pi / m * (n + 0.5 + m / 2.0) * (l + 0.5));
            coefficients[l] = static_cast<float>(sum * std::sqrt(2.0 / m));
        }
    }

    const Audio& audio_;
    std::int64_t delay_, start_ = 0;
    unsigned switchOneIn_;
    std::vector<MdctFrame> last_;
    std::mt19937 random_{1};
};

std::pair<Audio, RenderReport> renderFrames(RenderSettings settings, TextbookEncoder&& source, int channels,
                                            const Isolation& isolation = {}) {
    settings.channels = channels;
    Renderer renderer(settings, {}, isolation, source);
    Audio output(channels);
    for (Channel frame(channels); renderer.read(frame) > 0;)
        for (int channel = 0; channel < channels; ++channel)
            output[channel].push_back(frame[channel]);
    return {output, renderer.report()};
}

} // namespace

TEST_CASE("A decoder's frames give back the audio through every sequence and change of shape") {
    const Audio input{noise(12345, 0.2, 1), noise(12345, 0.2, 2)};
    const std::int64_t delay = GENERATE(256, 589);
    auto settings = stretchBy(1);
    settings.tone.exact = GENERATE(false, true);
    const auto [output, report] = renderFrames(settings, {input, delay, 8}, 2);
    for (int channel = 0; channel < 2; ++channel) {
        REQUIRE(output[channel].size() == input[channel].size());
        CHECK(nullDepthDb(input[channel], output[channel]) > (settings.tone.exact ? 110 : 55));
    }
    CHECK(report.inputFrames == 12345);
    CHECK(report.directShare == Approx(settings.tone.exact ? 0 : 0.65).margin(0.2));
}

TEST_CASE("Long frames alone are all converted directly, and their attacks are still found") {
    Audio input{tones({700}, 0.5, 0.02)};
    constexpr int hit = 10000;
    addAt(input[0], snare(1), hit);
    const auto [output, report] = renderFrames(stretchBy(2), {input, 300, 0}, 1);
    CHECK(report.directShare == 1);
    const Channel treble = difference(output[0], 4);
    CHECK(decibels(energy(part(treble, 2 * hit - 520, 500)) / energy(part(treble, 2 * hit - 20, 500))) < -35);
}

TEST_CASE("The middle is removed from a decoder's frames, though each channel switches blocks on its own") {
    const Channel panned = noise(12345, 0.2, 1);
    Audio input(2, noise(12345, 0.2, 2));
    addAt(input[0], panned, 0);
    const Audio output = renderFrames(stretchBy(1), {input, 256, 8}, 2, {.part = Part::sides}).first;
    CHECK(nullDepthDb(middleHalf(panned), middleHalf(output[0])) > 25);
    CHECK(decibels(energy(middleHalf(output[1])) / energy(middleHalf(input[1]))) < -25);
}

TEST_CASE("A decoder with an unusable frame size or delay is refused by name") {
    const Audio input{Channel(10)};
    TextbookEncoder odd(input, 0, 0);
    odd.size = 1000;
    CHECK_THROWS_WITH(renderFrames({}, std::move(odd), 1), Catch::Contains("multiple of 32"));
    CHECK_THROWS_WITH(renderFrames({}, {input, -1, 0}, 1), Catch::Contains("delay"));
}
