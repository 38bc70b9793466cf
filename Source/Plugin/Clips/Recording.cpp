#include "Plugin/Clips/Recording.h"

#include "Formats/System/Interrupt.h"
#include "Players/Clip.h"

namespace lapse::plugin {

using players::Clip;

Recording::Recording(double rateHz, int channelCount, std::int64_t expectedSamples, formats::Metadata tags,
                     const ClipRoom& room)
    : ClipLength(rateHz, expectedSamples), channels(channelCount), metadata(std::move(tags)),
      store_(room, channelCount, 1 + expectedSamples / Clip::pageSamples),
      levels_(channelCount, expectedSamples) {}

Recording::Recording(double rateHz, const std::vector<std::vector<float>>& audio)
    : Recording(rateHz, static_cast<int>(audio.size()), std::ssize(audio.at(0)), {}, {{}, INT64_MAX}) {
    for (std::int64_t first = 0; first < samples(); first += Clip::pageSamples) {
        const std::int64_t count = std::min(Clip::pageSamples, samples() - first);
        const auto page = std::make_shared<std::vector<float>>(Clip::pageSamples * channels);
        for (std::int64_t value = 0; value < count * channels; ++value)
            (*page)[value] = audio[value % channels][first + value / channels];
        appendFinal(page, count);
    }
    complete({});
}

Page Recording::page(std::int64_t index) const {
    // Drafts may lie past the end of a recording that was cut short.
    return index * Clip::pageSamples < samples() ? store_.get(index) : nullptr;
}

std::vector<float> Recording::read(players::SampleRange range) const {
    std::vector<float> values(range.length() * channels);
    for (std::int64_t sample = std::max<std::int64_t>(range.start, 0); sample < range.end;) {
        const std::int64_t intoPage = sample % Clip::pageSamples;
        const std::int64_t count = std::min(Clip::pageSamples - intoPage, range.end - sample);
        if (const Page found = page(sample / Clip::pageSamples))
            std::copy_n(&(*found)[intoPage * channels], count * channels,
                        &values[(sample - range.start) * channels]);
        sample += count;
    }
    return values;
}

std::optional<std::int64_t> Recording::missingPage(players::SampleRange range) const {
    const std::int64_t end = std::min(range.end, samples());
    for (std::int64_t index = std::max(range.start, finalSamples()) / Clip::pageSamples;
         index * Clip::pageSamples < end; ++index)
        if (!store_.has(index))
            return index;
    return std::nullopt;
}

double Recording::finalShare() const {
    return std::min(1.0, static_cast<double>(finalSamples_) /
                             static_cast<double>(std::max<std::int64_t>(1, samples())));
}

void Recording::await(players::SampleRange range) const {
    waitUntil([&] {
        const std::optional<std::int64_t> missing = missingPage(range);
        if (missing)
            hurry(*missing);
        return !missing;
    });
}

Recording::Ending Recording::awaitEnding() const {
    waitUntil([this] { return isComplete(); });
    return ending_;
}

void Recording::waitUntil(const std::function<bool()>& condition) const {
    std::unique_lock lock(waiting_);
    // The limit serves the interruption, and makes up for a signal that came just before the wait.
    while (!grown_.wait_for(lock, std::chrono::milliseconds(10), condition))
        formats::throwIfInterrupted();
}

void Recording::appendFinal(const Page& page, std::int64_t pageSamples) {
    const std::scoped_lock lock(writing_);
    const std::int64_t index = finalSamples_ / Clip::pageSamples, end = finalSamples_ + pageSamples;
    // A player must splice at each new length, so a claim that proves short grows in few steps.
    if (pageSamples < Clip::pageSamples)
        setSamples(end);
    else if (end > samples())
        setSamples(std::min(end + end / 2, mostClipSamples(sampleRateHz)));
    store_.put(index, page);
    levels_.setPage(index, *page);
    finalSamples_ = end;
    grown_.notify_all();
}

void Recording::putDraft(std::int64_t index, const Page& page) {
    const std::scoped_lock lock(writing_);
    if (isComplete_ || store_.has(index))
        return;
    store_.put(index, page);
    levels_.setPage(index, *page);
    grown_.notify_all();
}

void Recording::complete(Ending ending) {
    const std::scoped_lock lock(writing_);
    ending_ = std::move(ending);
    setSamples(finalSamples_);
    isComplete_ = true;
    grown_.notify_all();
}

} // namespace lapse::plugin
