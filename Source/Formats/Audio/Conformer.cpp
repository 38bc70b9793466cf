#include "Formats/Audio/Conformer.h"

#include "Formats/Audio/ChannelLayout.h"

namespace lapse::formats {
namespace {

constexpr std::size_t conformedBlockSamples = 2048;

/// Mono goes to left and right. Other channels go by their speakers where both layouts say, or else in turn.
std::optional<std::ptrdiff_t> sourceChannelFor(int channel, const SoundFormat& from, const SoundFormat& to) {
    if (from.channels == 1)
        return channel < 2 ? std::optional(0) : std::nullopt;
    const Speakers sources = speakersOf(from.speakerMask), targets = speakersOf(to.speakerMask);
    std::ptrdiff_t source = channel;
    if (std::ssize(sources) == from.channels && std::ssize(targets) == to.channels &&
        (from.speakerMask & ~to.speakerMask) == 0)
        source = std::ranges::find(sources, targets[channel]) - sources.begin();
    return source < from.channels ? std::optional(source) : std::nullopt;
}

} // namespace

void SoundFormat::widenTo(const SoundFormat& other) {
    sampleRateHz = std::max(sampleRateHz, other.sampleRateHz);
    if (other.channels > channels) {
        channels = other.channels;
        speakerMask = other.speakerMask;
    }
}

SoundFormat formatOf(const AudioInfo& info) {
    return {info.sampleRateHz, info.channels, info.speakerMask};
}

void setFormat(AudioInfo& info, const SoundFormat& format) {
    info.sampleRateHz = format.sampleRateHz;
    info.channels = format.channels;
    info.speakerMask = format.speakerMask;
}

Conformer::Conformer(std::function<Block()> nextBlock, SoundFormat target, std::string fileName)
    : nextBlock_(std::move(nextBlock)), target_(target), fileName_(std::move(fileName)),
      sourceRateHz_(target.sampleRateHz) {}

Conformer::Conformer(AudioSource& source, SoundFormat format, int targetRateHz, std::string fileName)
    : Conformer(
          [&source, format, buffer = std::vector<float>(conformedBlockSamples * format.channels)]() mutable {
              return Block{std::span(buffer).first(source.read(buffer) * format.channels), format};
          },
          {targetRateHz, format.channels, format.speakerMask}, std::move(fileName)) {}

std::size_t Conformer::read(std::span<float> interleaved) {
    while (valuesRead_ == ready_.size() && !hasEnded_)
        refill();
    const std::size_t samples = std::min(interleaved.size(), ready_.size() - valuesRead_) / target_.channels;
    std::copy_n(ready_.data() + valuesRead_, samples * target_.channels, interleaved.begin());
    valuesRead_ += samples * target_.channels;
    return samples;
}

void Conformer::refill() {
    ready_.clear();
    valuesRead_ = 0;
    const Block block = nextBlock_();
    hasEnded_ = block.interleaved.empty();
    if (converter_ && (hasEnded_ || block.format.sampleRateHz != sourceRateHz_)) {
        converter_->convert({}, ready_);
        converter_.reset();
    }
    if (hasEnded_)
        return;
    sourceRateHz_ = block.format.sampleRateHz;
    if (!converter_ && sourceRateHz_ != target_.sampleRateHz)
        converter_.emplace(sourceRateHz_, target_.sampleRateHz, target_.channels, fileName_);
    const std::span<const float> placed = onTargetsSpeakers(block);
    if (converter_)
        converter_->convert(placed, ready_);
    else
        ready_.insert(ready_.end(), placed.begin(), placed.end());
}

std::span<const float> Conformer::onTargetsSpeakers(const Block& block) {
    if (block.format.channels == target_.channels)
        return block.interleaved;
    const std::size_t samples = block.interleaved.size() / block.format.channels;
    placed_.assign(samples * target_.channels, 0);
    for (int channel = 0; channel < target_.channels; ++channel)
        if (const auto source = sourceChannelFor(channel, block.format, target_))
            for (std::size_t sample = 0; sample < samples; ++sample)
                placed_[sample * target_.channels + channel] =
                    block.interleaved[sample * block.format.channels + *source];
    return placed_;
}

} // namespace lapse::formats
