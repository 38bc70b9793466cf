#pragma once

#include <lapse/Settings.h>

#include <vector>

namespace lapse::engine {

/// A few thousand samples, channel by channel, on their way from or to interleaved audio.
class PlanarChunk {
public:
    static constexpr int length = 2048;

    explicit PlanarChunk(int channels) : samples_(channels * length), channels_(channels) {
        for (int channel = 0; channel < channels; ++channel)
            pointers_[channel] = samples_.data() + channel * length;
    }

    float* const* channels() { return pointers_.data(); }

    void fillFrom(const float* interleaved, int count) {
        forEach(count, [interleaved](float& sample, int index) { sample = interleaved[index]; });
    }

    void copyTo(float* interleaved, int count) {
        forEach(count, [interleaved](const float& sample, int index) { interleaved[index] = sample; });
    }

private:
    // Stereo has a loop of its own, because the compiler vectorises only a stride that it knows.
    template <typename Action>
    void forEach(int count, Action action) {
        float* samples = samples_.data();
        if (channels_ == 2) {
            for (int n = 0; n < count; ++n) {
                action(samples[n], 2 * n);
                action(samples[length + n], 2 * n + 1);
            }
            return;
        }
        for (int channel = 0; channel < channels_; ++channel)
            for (int n = 0; n < count; ++n)
                action(samples[channel * length + n], n * channels_ + channel);
    }

    std::vector<float> samples_;
    std::array<float*, limits::maxChannels> pointers_{};
    int channels_;
};

} // namespace lapse::engine
