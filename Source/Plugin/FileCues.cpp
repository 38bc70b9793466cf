#include "Plugin/FileCues.h"

#include "Formats/Metadata/Metadata.h"

#include <algorithm>
#include <map>

namespace lapse::plugin {

std::vector<FileCue> cuesIn(const formats::Metadata& metadata, int sampleRateHz, std::int64_t samples) {
    const auto secondsAt = [&](std::int64_t sample) {
        return static_cast<double>(std::min(sample, samples)) / sampleRateHz;
    };
    std::vector<FileCue> cues;
    std::map<std::pair<std::uint32_t, std::int64_t>, std::size_t> byIdAndPlace;
    for (const formats::Cue& cue : metadata.cues) {
        byIdAndPlace.emplace(std::pair(cue.id, cue.place), cues.size());
        cues.push_back({cue.label.empty() ? cue.note : cue.label, secondsAt(cue.place),
                        cue.lengthSamples > 0 ? secondsAt(cue.place + cue.lengthSamples) : 0});
    }

    std::vector<formats::Loop> loops = metadata.loops;
    if (const auto tagged = metadata.sustainLoop(samples); tagged && loops.empty())
        loops.push_back(*tagged);
    for (const formats::Loop& loop : loops) {
        // A loop has no name but that of its cue.
        if (const auto cue = byIdAndPlace.find({loop.cueId, loop.startFrame}); cue != byIdAndPlace.end())
            cues[cue->second].endSeconds = secondsAt(loop.endFrame);
        else
            cues.push_back({"", secondsAt(loop.startFrame), secondsAt(loop.endFrame)});
    }

    for (const formats::Chapter& chapter : metadata.chapters)
        cues.push_back({chapter.title, chapter.startSeconds, 0});

    std::erase_if(cues, [&](const FileCue& cue) {
        const bool isInside = cue.startSeconds >= 0 && cue.startSeconds < secondsAt(samples);
        return !isInside;
    });
    std::ranges::stable_sort(cues, {}, &FileCue::startSeconds);
    // Some files list each chapter as a cue too.
    cues.erase(std::unique(cues.begin(), cues.end()), cues.end());
    return cues;
}

} // namespace lapse::plugin
