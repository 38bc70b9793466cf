#include "Pedal/Controls.h"

#include <algorithm>
#include <cmath>

namespace lapse::pedal {

Controls::Controls() {
    std::ranges::transform(controlRanges, values_.begin(), &ControlRange::standard);
}

void Controls::set(Control control, float value) {
    const auto index = static_cast<std::size_t>(control);
    if (!std::isnan(value))
        values_[index] = std::clamp(value, controlRanges[index].least, controlRanges[index].most);
}

Quality Controls::quality() const {
    constexpr std::array byLatency{Quality::instant, Quality::live, Quality::balanced, Quality::studio};
    return byLatency[std::lround((*this)[Control::quality])];
}

Tone Controls::tone() const {
    return {.preserveFormants = isOn(Control::formantPreserve),
            .formantShiftSemitones = (*this)[Control::formantShift],
            .transients = share(Control::transients)};
}

Voices Controls::voices() const {
    const auto voice = [this](Control semitones, Control level, Control pan) {
        return Voice{(*this)[semitones], (*this)[level], share(pan)};
    };
    return {(*this)[Control::voice1Level],
            {voice(Control::voice2Pitch, Control::voice2Level, Control::voice2Pan),
             voice(Control::voice3Pitch, Control::voice3Level, Control::voice3Pan),
             voice(Control::voice4Pitch, Control::voice4Level, Control::voice4Pan)}};
}

double Controls::bendSemitones() const {
    return share(Control::bend) * (*this)[Control::bendRange];
}

double Controls::dryGain() const {
    return isOn(Control::enabled) ? outputGain() * (1 - share(Control::mix)) : 1;
}

double Controls::wetGain() const {
    return isOn(Control::enabled) ? outputGain() * share(Control::mix) : 0;
}

double Controls::outputGain() const {
    return std::pow(10, (*this)[Control::gain] / 20);
}

} // namespace lapse::pedal
