#include "Engine/Voices.h"

#include "Engine/Require.h"
#include "Engine/ToneLimits.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace lapse::engine {
namespace {

static_assert(Voices{}.extra.size() == extraVoices);

struct VoiceLimit {
    std::string_view name;
    double Voice::*setting;
    double least, most;
};

constexpr VoiceLimit levelLimit{"level in dB", &Voice::levelDb, limits::offLevelDb, limits::maxLevelDb};
constexpr std::array<VoiceLimit, 3> voiceLimits{
    {{"pitch in semitones", &Voice::pitchSemitones, -limits::maxShiftSemitones, limits::maxShiftSemitones},
     levelLimit,
     {"pan", &Voice::pan, -1, 1}}};

float gainOf(double levelDb) {
    return levelDb > limits::offLevelDb ? static_cast<float>(std::pow(10, levelDb / 20)) : 0;
}

} // namespace

bool isPanned(const Voices& voices) {
    return std::ranges::any_of(voices.extra,
                               [](const Voice& voice) { return sounds(voice) && voice.pan != 0; });
}

Cue withVoices(Cue cue, const Voices& voices) {
    cue.gain = gainOf(voices.mainLevelDb);
    std::ranges::transform(voices.extra, cue.voices.begin(), [](const Voice& voice) {
        return VoiceCue{voice.pitchSemitones, gainOf(voice.levelDb), static_cast<float>(voice.pan)};
    });
    return cue;
}

bool assignWithin(Voices& voices, const Voices& wanted) {
    assignWithin(voices.mainLevelDb, wanted.mainLevelDb, levelLimit.least, levelLimit.most);
    for (int index = 0; index < extraVoices; ++index)
        for (const VoiceLimit& limit : voiceLimits)
            assignWithin(voices.extra[index].*limit.setting, wanted.extra[index].*limit.setting, limit.least,
                         limit.most);
    return voices == wanted;
}

void requireWithinLimits(const Voices& voices) {
    requireWithin("the main voice's level in dB", voices.mainLevelDb, levelLimit.least, levelLimit.most);
    for (int index = 0; index < extraVoices; ++index)
        for (const VoiceLimit& limit : voiceLimits)
            requireWithin("voice " + std::to_string(index + 2) + "'s " + std::string(limit.name),
                          voices.extra[index].*limit.setting, limit.least, limit.most);
}

} // namespace lapse::engine
