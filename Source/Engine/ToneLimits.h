#pragma once

#include <lapse/Settings.h>

namespace lapse::engine {

/// The members of Tone, in its order.
enum class ToneSetting : std::uint8_t {
    preserveFormants,
    formantShift,
    transients,
    taps,
    exact,
    mdctWindow,
    dftWindow
};

/// Clamps a number, and ignores a NaN. Returns whether the value was taken as it is.
bool assignWithin(double& setting, double value, double least, double most);

/// The same for one setting, which is rounded if it is whole-numbered. An unknown window is ignored.
bool assignWithin(Tone& tone, ToneSetting setting, double value);

/// The same for all of them.
bool assignWithin(Tone& tone, const Tone& wanted);

/// Throws std::invalid_argument, naming the first setting that is outside `limits`.
void requireWithinLimits(const Tone& tone);

} // namespace lapse::engine
