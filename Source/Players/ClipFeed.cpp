#include "Players/ClipFeed.h"

namespace lapse::players {

ClipFeed::ClipFeed(const Clip& clip, const Loop& loop, std::int64_t startSample, bool reversed,
                   std::int64_t restSamples)
    : clipSamples_(clip.samples()), reversed_(reversed), startSample_(startSample),
      range_(clip.rangeOf(loop, reversed)), loops_(loop.on && range_.length() > 0),
      periodSamples_(range_.length() + restSamples) {
    constexpr double fadeSeconds = 0.004;
    const auto fadeSamples = static_cast<std::int64_t>(fadeSeconds * clip.sampleRateHz);
    // A whole file is taken to be cut to loop, and to start, as it is.
    const bool joinsItself = range_.length() == clip.samples() && restSamples == 0;
    seamSamples_ = loops_ && !joinsItself ? std::min(fadeSamples, range_.length() / 2) : 0;
    fadeInSamples_ = travelAt(0) > 0 ? fadeSamples : 0;
}

std::int64_t ClipFeed::placeAt(std::int64_t offsetSamples) const {
    std::int64_t travel = travelAt(offsetSamples);
    if (loops_ && travel >= range_.end)
        travel = range_.start;
    return reversed_ ? clipSamples_ - travel : travel;
}

std::int64_t ClipFeed::passesAt(std::int64_t offsetSamples) const {
    const std::int64_t pastEnd = startSample_ + offsetSamples - range_.end;
    return loops_ && pastEnd >= 0 ? 1 + pastEnd / periodSamples_ : 0;
}

std::optional<std::int64_t> ClipFeed::returnAfter(std::int64_t offsetSamples) const {
    return loops_ ? std::optional(offsetSamples + range_.start + periodSamples_ - travelAt(offsetSamples))
                  : std::nullopt;
}

std::int64_t ClipFeed::travelAt(std::int64_t offsetSamples) const {
    const std::int64_t place = startSample_ + offsetSamples;
    return loops_ && place >= range_.end ? range_.start + (place - range_.start) % periodSamples_ : place;
}

bool ClipFeed::isReady(const Clip& clip, std::int64_t samples) const {
    const auto isReady = [&](std::int64_t start, std::int64_t end) {
        return clip.isReady(reversed_ ? SampleRange{clipSamples_ - end, clipSamples_ - start}
                                      : SampleRange{start, end});
    };
    const std::int64_t start = travelAt(0), end = start + samples;
    if (!loops_ || end <= range_.end)
        return isReady(start - fadeInSamples_, end);
    return isReady(start - fadeInSamples_, range_.end) &&
           isReady(range_.start - seamSamples_,
                   range_.start + std::min({range_.length(), end - range_.end, samples}));
}

void ClipFeed::read(const Clip& clip, std::int64_t offsetSamples, int channel, int channels,
                    std::span<float> out) const {
    const Clip::Reader reader(clip);
    const int first = channel == 0 ? 0 : clip.channels - 1,
              second = channels == 1 ? clip.channels - 1 : first;
    const auto sampleAt = [&](std::int64_t travel) {
        return reader.at(reversed_ ? clipSamples_ - 1 - travel : travel, first, second);
    };

    // Both fades come before the point that was asked for, which leaves an attack there whole.
    for (float& sample : out) {
        const std::int64_t offset = offsetSamples++;
        if (offset < 0) {
            const std::int64_t faded = fadeInSamples_ + offset;
            sample = faded > 0 ? sampleAt(travelAt(0) + offset) * static_cast<float>(faded) /
                                     static_cast<float>(fadeInSamples_)
                               : 0;
            continue;
        }
        const std::int64_t place = travelAt(offset);
        sample = sampleAt(place);
        if (seamSamples_ == 0 || place <= range_.end - seamSamples_)
            continue;
        const auto fadeBefore = [&](std::int64_t end) {
            return std::clamp(static_cast<float>(end - place) / static_cast<float>(seamSamples_), 0.0F, 1.0F);
        };
        sample = sample * fadeBefore(range_.end) +
                 sampleAt(place - periodSamples_) * (1 - fadeBefore(range_.start + periodSamples_));
    }
}

} // namespace lapse::players
