#include "Engine/Players/Controls.h"

#include <algorithm>
#include <cmath>

namespace lapse::players {

double liveSpeed(const Controls& controls) {
    return std::clamp(controls.speed, minLiveSpeed, maxLiveSpeed);
}

double heardPitchSemitones(const Controls& controls, double speed) {
    return std::clamp(controls.pitchSemitones + (controls.varispeed ? 12 * std::log2(speed) : 0),
                      -limits::maxShiftSemitones, limits::maxShiftSemitones);
}

} // namespace lapse::players
