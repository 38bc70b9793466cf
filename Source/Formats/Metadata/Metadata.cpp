#include "Formats/Metadata/Metadata.h"

#include <algorithm>
#include <cmath>

namespace lapse::formats {

double rootNoteFrom(char note, char correctionCents) {
    return std::clamp(static_cast<unsigned char>(note) - static_cast<signed char>(correctionCents) / 100.0,
                      0.0, 127.0);
}

std::pair<long, long> noteAndCorrection(double rootNote) {
    return {std::lround(rootNote), std::lround((std::round(rootNote) - rootNote) * 100)};
}

std::optional<double> Metadata::tempoBpm() const {
    const auto isTempo = [](std::optional<double> bpm) { return bpm >= 10 && bpm <= 1000; };
    if (acid && (acid->flags & AcidLoop::isOneShot) == 0 && isTempo(acid->tempoBpm))
        return acid->tempoBpm;
    for (const char* name : tempoTags)
        if (const auto bpm = numberInTag(tags, name); isTempo(bpm))
            return bpm;
    return {};
}

std::optional<Loop> Metadata::sustainLoop(std::optional<std::int64_t> samples) const {
    for (const Loop& loop : loops)
        if (loop.direction != Loop::Direction::alternating)
            return loop;
    const auto start = sampleInTag(tags, "LOOPSTART"), length = sampleInTag(tags, "LOOPLENGTH"),
               end = sampleInTag(tags, "LOOPEND");
    if (!start || !(length || end || samples))
        return {};
    return Loop{.startFrame = *start, .endFrame = length ? *start + *length : end ? *end : *samples};
}

void Metadata::addPicture(int role, std::string mimeType, std::string description, std::string_view bytes) {
    std::int64_t totalBytes = std::ssize(bytes);
    for (const Picture& picture : pictures)
        totalBytes += std::ssize(*picture.bytes);
    if (totalBytes > maxMetadataBytes)
        unread.insert(oversizedMetadata);
    else if (!bytes.empty())
        pictures.push_back(
            {role, std::move(mimeType), std::move(description), std::make_shared<std::string>(bytes)});
}

} // namespace lapse::formats
