#pragma once

#include <lapse/Renderer.h>

namespace lapse::cli {

/// Gives a mono source on both sides, so that a voice of it can be panned.
class MonoAsStereo final : public AudioSource {
public:
    explicit MonoAsStereo(AudioSource& mono) : mono_(mono) {}

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t samples = mono_.read(interleaved.first(interleaved.size() / 2));
        // From the end, so that no sample is overwritten before it has moved.
        for (std::size_t sample = samples; sample-- > 0;)
            interleaved[2 * sample] = interleaved[2 * sample + 1] = interleaved[sample];
        return samples;
    }

private:
    AudioSource& mono_;
};

} // namespace lapse::cli
