#include "Players/Controls.h"

#include <algorithm>
#include <cmath>

namespace lapse::players {
namespace {

double onTape(double semitones, const Controls& controls, double speed) {
    return std::clamp(semitones + (controls.varispeed ? 12 * std::log2(speed) : 0),
                      -limits::maxShiftSemitones, limits::maxShiftSemitones);
}

double levelDbOf(const Key& key) {
    return key.velocity > 0 ? 20 * std::log10(key.velocity / 127.0) : limits::offLevelDb;
}

} // namespace

Transport Transport::after(double elapsedSeconds) const {
    Transport later = *this;
    if (playing) {
        later.seconds += elapsedSeconds;
        later.beats += elapsedSeconds * beatsPerMinute / 60;
    }
    return later;
}

double liveSpeed(const Controls& controls) {
    return std::clamp(controls.speed, minLiveSpeed, maxLiveSpeed);
}

double heardPitchSemitones(const Controls& controls, double speed) {
    const double unbent = controls.keysPlay ? controls.keys[0].semitones : controls.pitchSemitones;
    return onTape(unbent + controls.bendSemitones, controls, speed);
}

Voices heardVoices(const Controls& controls, double speed) {
    Voices voices = controls.voices;
    if (controls.keysPlay)
        voices.mainLevelDb = levelDbOf(controls.keys[0]);
    for (int index = 0; index < engine::extraVoices; ++index) {
        Voice& voice = voices.extra[index];
        if (controls.keysPlay) {
            voice.pitchSemitones = controls.keys[index + 1].semitones + controls.bendSemitones;
            voice.levelDb = levelDbOf(controls.keys[index + 1]);
        }
        voice.pitchSemitones = onTape(voice.pitchSemitones, controls, speed);
    }
    return voices;
}

} // namespace lapse::players
