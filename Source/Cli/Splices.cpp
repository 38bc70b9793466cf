#include "Cli/Splices.h"

#include <algorithm>

namespace lapse::cli {

std::int64_t splicedFrameFor(std::span<const Splice> splices, std::int64_t inputFrame) {
    const auto next = std::ranges::upper_bound(splices, inputFrame, {}, &Splice::inputFrame);
    if (next == splices.begin())
        return inputFrame;
    const Splice& last = next[-1];
    return last.splicedFrame + last.silentFrames +
           std::max<std::int64_t>(0, inputFrame - last.inputFrame - last.cutFrames);
}

SplicedSource::SplicedSource(AudioSource& input, std::span<const Splice> splices,
                             const RenderSettings& settings)
    : input_(input), splices_(splices), channels_(settings.channels),
      fadeFrames_(settings.sampleRateHz / 1000) {}

std::int64_t SplicedSource::readInput(std::span<float> interleaved, std::int64_t mostFrames) {
    const auto frames = static_cast<std::int64_t>(input_.read(interleaved.first(
        std::min<std::int64_t>(std::ssize(interleaved) / channels_, mostFrames) * channels_)));
    inputFrame_ += frames;
    return frames;
}

std::size_t SplicedSource::read(std::span<float> interleaved) {
    for (; !splices_.empty() && splices_.front().inputFrame == inputFrame_; splices_ = splices_.subspan(1)) {
        const std::int64_t end = inputFrame_ + splices_.front().cutFrames;
        while (inputFrame_ < end && readInput(interleaved, end - inputFrame_) > 0)
            continue;
        silentFramesLeft_ += splices_.front().silentFrames;
        if (inputFrame_ > 0) // after a lead-in, the audio starts as it always did
            resumedFrame_ = inputFrame_;
    }
    if (silentFramesLeft_ > 0) {
        const std::int64_t frames =
            std::min<std::int64_t>(std::ssize(interleaved) / channels_, silentFramesLeft_);
        std::fill_n(interleaved.begin(), frames * channels_, 0.0F);
        silentFramesLeft_ -= frames;
        return frames;
    }

    const std::int64_t start = inputFrame_, end = splices_.empty() ? INT64_MAX : splices_.front().inputFrame;
    const std::int64_t frames = readInput(interleaved, end - start);
    for (std::int64_t frame = start; frame < start + frames; ++frame) {
        const auto distance = static_cast<double>(
            std::min(end - frame, resumedFrame_ ? frame + 1 - *resumedFrame_ : INT64_MAX));
        if (distance < fadeFrames_)
            for (float& value : interleaved.subspan((frame - start) * channels_, channels_))
                value *= static_cast<float>(distance / fadeFrames_);
    }
    return frames;
}

} // namespace lapse::cli
