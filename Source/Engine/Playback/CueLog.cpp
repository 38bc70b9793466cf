#include "Engine/Playback/CueLog.h"

#include <cmath>

namespace lapse::engine {

Cue CueLog::cueAt(double outputSample, ReadHead& head) {
    if (count_ == 0 || outputSample > (*this)[count_ - 1].outputSample)
        return (entries_[count_++ % std::ssize(entries_)] = {outputSample, head.cueAt(outputSample)}).cue;

    std::int64_t index = count_ - 1;
    while (index > oldest() && (*this)[index].outputSample > outputSample)
        --index;
    const Entry& before = (*this)[index];
    Cue cue = before.cue;
    cue.tapeSample += cue.speed * (outputSample - before.outputSample);
    if (outputSample <= before.outputSample || (*this)[index + 1].cue.take != cue.take)
        return cue;

    const Entry& after = (*this)[index + 1];
    const double share = (outputSample - before.outputSample) / (after.outputSample - before.outputSample);
    cue.tapeSample = std::lerp(before.cue.tapeSample, after.cue.tapeSample, share);
    cue.pitchSemitones = std::lerp(cue.pitchSemitones, after.cue.pitchSemitones, share);
    for (int voice = 0; voice < extraVoices; ++voice)
        if (const VoiceCue& later = after.cue.voices[voice]; later.gain > 0)
            cue.voices[voice].pitchSemitones =
                std::lerp(cue.voices[voice].pitchSemitones, later.pitchSemitones, share);
    return cue;
}

} // namespace lapse::engine
