// Doubles the length of a one-second tone and raises it an octave. Fails unless that is what comes out.
#include <lapse/Renderer.h>

#include <cmath>
#include <cstdio>
#include <numbers>

namespace {

constexpr int rateHz = 48000;

class SineSource final : public lapse::AudioSource {
public:
    std::size_t read(std::span<float> samples) override {
        std::size_t count = 0;
        for (; count < samples.size() && frame_ < rateHz; ++count)
            samples[count] = static_cast<float>(std::sin(2 * std::numbers::pi * 440 * frame_++ / rateHz));
        return count;
    }

private:
    int frame_ = 0;
};

} // namespace

int main() {
    lapse::RenderSettings settings;
    settings.sampleRateHz = rateHz;
    settings.channels = 1;
    settings.timeRatio = 2;
    settings.pitchSemitones = 12;
    SineSource sine;
    lapse::Renderer renderer(settings, sine);

    std::vector<float> output(3 * rateHz);
    std::size_t frames = 0;
    while (const std::size_t count = renderer.read(std::span(output).subspan(frames)))
        frames += count;
    int cycles = 0;
    for (int frame = rateHz / 2; frame < rateHz * 3 / 2; ++frame)
        cycles += output[frame] < 0 && output[frame + 1] >= 0 ? 1 : 0;
    std::printf("%zu frames at %d Hz\n", frames, cycles);
    return frames == 2 * rateHz && std::abs(cycles - 880) <= 1 ? 0 : 1;
}
