#pragma once

#include "Formats/Audio/AudioInfo.h"
#include "Formats/Audio/RateConverter.h"

#include <lapse/Renderer.h>

#include <functional>

namespace lapse::formats {

struct SoundFormat {
    int sampleRateHz = 0, channels = 0;
    std::uint32_t speakerMask = 0;

    bool operator==(const SoundFormat&) const = default;

    /// Grows to hold `other` too: the higher rate, and the layout with more channels.
    void widenTo(const SoundFormat& other);
};

[[nodiscard]] SoundFormat formatOf(const AudioInfo& info);
void setFormat(AudioInfo& info, const SoundFormat& format);

/// Brings audio whose rate and channels may change along the way to one format. Audio that has that format
/// already passes unchanged.
///
///     Conformer resampled(source, {44100, 2}, 48000, fileName);
///     while (const std::size_t samples = resampled.read(block)) ...
class Conformer final : public AudioSource {
public:
    struct Block {
        std::span<const float> interleaved; ///< empty at the end; must last until the next block
        SoundFormat format;
    };

    /// `fileName` is for errors.
    Conformer(std::function<Block()> nextBlock, SoundFormat target, std::string fileName);

    /// Changes only the rate. `source` must outlive this.
    Conformer(AudioSource& source, SoundFormat format, int targetRateHz, std::string fileName);

    std::size_t read(std::span<float> interleaved) override;

private:
    void refill();
    std::span<const float> onTargetsSpeakers(const Block& block);

    std::function<Block()> nextBlock_;
    SoundFormat target_;
    std::string fileName_;
    int sourceRateHz_;
    std::optional<RateConverter> converter_; ///< empty at the target's rate
    std::vector<float> placed_, ready_;
    std::size_t valuesRead_ = 0;
    bool hasEnded_ = false;
};

} // namespace lapse::formats
