#include "Plugin/Midi/Keyboard.h"

#include <cstdlib>
#include <tuple>

namespace lapse::plugin::midi {

void Keyboard::play(int note, int velocity) {
    constexpr int middleC = 60;
    const int semitones = note - middleC;
    if (std::abs(semitones) > limits::maxShiftSemitones)
        return;
    const auto holdsIt = [&](int voice) {
        return keys_[voice].velocity > 0 && keys_[voice].semitones == semitones;
    };
    const auto rankOf = [&](int voice) {
        return std::tuple(!holdsIt(voice), keys_[voice].velocity > 0, changedAt_[voice]);
    };
    int chosen = 0;
    for (int voice = 1; voice < engine::mostVoices; ++voice)
        if (rankOf(voice) < rankOf(chosen))
            chosen = voice;
    if (velocity == 0 && !holdsIt(chosen))
        return;
    keys_[chosen] = {static_cast<std::int8_t>(semitones), static_cast<std::uint8_t>(velocity)};
    changedAt_[chosen] = ++changes_;
}

void Keyboard::releaseAll() {
    for (players::Key& key : keys_)
        key.velocity = 0;
}

} // namespace lapse::plugin::midi
