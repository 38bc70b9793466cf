#include "Formats/Metadata/Retiming.h"

#include "Formats/Metadata/Loudness.h"
#include "Formats/Metadata/Lyrics.h"
#include "Formats/Metadata/MusicalKey.h"
#include "Formats/Metadata/SyncPoints.h"
#include "Formats/System/Text.h"

#include <algorithm>
#include <cmath>

namespace lapse::formats {
namespace {

std::pair<std::int64_t, std::int64_t> movedRange(std::int64_t start, std::int64_t end,
                                                 const Retiming& retiming) {
    return std::minmax({retiming.outputSampleFor(start), retiming.outputSampleFor(end)});
}

/// Games loop Ogg and FLAC files by these tags.
void moveLoopTags(Tags& tags, const Retiming& retiming) {
    const auto start = sampleInTag(tags, "LOOPSTART"), length = sampleInTag(tags, "LOOPLENGTH"),
               end = sampleInTag(tags, "LOOPEND");
    if (!start)
        return;
    const auto [newStart, newEnd] =
        movedRange(*start, length ? *start + *length : end.value_or(*start), retiming);
    tags["LOOPSTART"] = {std::to_string(newStart)};
    if (length)
        tags["LOOPLENGTH"] = {std::to_string(newEnd - newStart)};
    if (end)
        tags["LOOPEND"] = {std::to_string(movedRange(*start, *end, retiming).second)};
}

void moveChapters(std::vector<Chapter>& chapters, const Retiming& retiming) {
    for (Chapter& chapter : chapters)
        std::tie(chapter.startSeconds, chapter.endSeconds) =
            std::minmax({retiming.outputSecondsFor(chapter.startSeconds),
                         retiming.outputSecondsFor(std::max(chapter.startSeconds, chapter.endSeconds))});
    std::ranges::stable_sort(chapters, {}, &Chapter::startSeconds);
}

void scaleTempo(Metadata& metadata, double speed) {
    if (metadata.acid)
        metadata.acid->tempoBpm = static_cast<float>(metadata.acid->tempoBpm * speed);
    for (const char* name : tempoTags)
        if (const auto bpm = numberInTag(metadata.tags, name); bpm > 0)
            metadata.tags[name] = {shortNumber(std::round(*bpm * speed * 100) / 100)};
}

void transpose(Metadata& metadata, double semitones) {
    if (metadata.rootNote)
        metadata.rootNote = std::clamp(*metadata.rootNote + semitones, 0.0, 127.0);
    const auto steps = static_cast<int>(std::lround(semitones));
    if (steps == 0)
        return;
    if (metadata.acid && (metadata.acid->flags & AcidLoop::hasRootNote) != 0)
        metadata.acid->rootNote = std::clamp(metadata.acid->rootNote + steps, 0, 127);
    for (const char* name : keyTags)
        if (const auto tag = metadata.tags.find(name); tag != metadata.tags.end())
            for (std::string& key : tag->second)
                key = transposedKey(key, steps);
}

} // namespace

double Retiming::outputSecondsFor(double inputSeconds) const {
    return static_cast<double>(
               outputSampleFor(std::llround(std::clamp(inputSeconds, 0.0, 1e9) * inputRateHz))) /
           outputRateHz;
}

Retiming reversal(std::int64_t samples, int sampleRateHz) {
    return {sampleRateHz, sampleRateHz,
            [samples](std::int64_t sample) { return std::max<std::int64_t>(0, samples - sample); }};
}

Metadata retime(Metadata metadata, const Retiming& retiming) {
    for (Cue& cue : metadata.cues) {
        const auto [start, end] = movedRange(cue.place, cue.place + cue.lengthSamples, retiming);
        cue.place = start;
        cue.lengthSamples = end - start;
    }
    for (Loop& loop : metadata.loops) {
        const auto [start, end] = movedRange(loop.startFrame, loop.endFrame, retiming);
        loop.startFrame = start;
        loop.endFrame = std::max(end, start + 1);
    }
    moveLoopTags(metadata.tags, retiming);
    moveChapters(metadata.chapters, retiming);
    moveLyrics(metadata, retiming);
    dropLoudness(metadata);
    for (WavChunk& chunk : metadata.wavChunks)
        moveSyncPoints(chunk, retiming);
    if (retiming.speed != 1)
        scaleTempo(metadata, retiming.speed);
    transpose(metadata, retiming.pitchSemitones);
    return metadata;
}

} // namespace lapse::formats
