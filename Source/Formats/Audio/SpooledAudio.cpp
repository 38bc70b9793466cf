#include "Formats/Audio/SpooledAudio.h"

#include <algorithm>

namespace lapse::formats {

class SpooledAudio::Backwards final : public AudioSource {
public:
    explicit Backwards(SpooledAudio& audio) : audio_(audio), samplesLeft_(audio.samples_) {}

    std::size_t read(std::span<float> interleaved) override {
        const int channels = audio_.channels_;
        const std::int64_t samples = std::min<std::int64_t>(samplesLeft_, std::ssize(interleaved) / channels);
        samplesLeft_ -= samples;
        interleaved = interleaved.first(samples * channels);
        audio_.file_.seek(samplesLeft_ * channels * std::int64_t{sizeof(float)});
        audio_.file_.read({reinterpret_cast<char*>(interleaved.data()), interleaved.size_bytes()});
        for (std::int64_t sample = 0; sample < samples / 2; ++sample)
            std::ranges::swap_ranges(interleaved.subspan(sample * channels, channels),
                                     interleaved.subspan((samples - 1 - sample) * channels, channels));
        return samples;
    }

private:
    SpooledAudio& audio_;
    std::int64_t samplesLeft_;
};

SpooledAudio::SpooledAudio(AudioSource& source, int channels) : channels_(channels) {
    std::vector<float> block(std::size_t{4096} * channels);
    while (const std::size_t samples = source.read(block)) {
        file_.write({reinterpret_cast<const char*>(block.data()), samples * channels * sizeof(float)});
        samples_ += static_cast<std::int64_t>(samples);
    }
    file_.flush();
}

std::unique_ptr<AudioSource> SpooledAudio::backwards() {
    return std::make_unique<Backwards>(*this);
}

} // namespace lapse::formats
