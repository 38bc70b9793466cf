#include "Players/Clip.h"

namespace lapse::players {

Clip::Clip(double rateHz, int channelCount, std::uint32_t number, std::int64_t mostSamples)
    : ClipLength(rateHz, 0), channels(channelCount), serial(number), pages_(pagesIn(mostSamples)) {}

Clip::Clip(double rateHz, const std::vector<std::vector<float>>& audio, std::uint32_t number)
    : Clip(rateHz, static_cast<int>(audio.size()), number, std::ssize(audio.at(0))) {
    setSamples(std::ssize(audio.front()));
    for (std::int64_t sample = 0; sample < samples(); ++sample)
        for (const std::vector<float>& channel : audio)
            whole_.push_back(channel[sample]);
    for (std::int64_t page = 0; page < std::ssize(pages_); ++page)
        setPage(page, &whole_[page * pageSamples * channels]);
}

bool Clip::isReady(SampleRange range) const {
    const std::int64_t end = std::min(range.end, samples());
    for (std::int64_t sample = std::max<std::int64_t>(range.start, 0); sample < end && !isPatient_;
         sample += pageSamples - sample % pageSamples)
        if (pages_[sample / pageSamples] == nullptr)
            return false;
    return true;
}

const float* Clip::Reader::await(std::int64_t page) const {
    const float* values = nullptr;
    for (; values == nullptr && clip_.isPatient_; values = clip_.pages_[page]) {
        --clip_.readers_; // so that old pages can make room
        clip_.fetch(page);
        ++clip_.readers_;
    }
    return values;
}

} // namespace lapse::players
