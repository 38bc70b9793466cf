#include "Engine/ToneLimits.h"

#include "Engine/Require.h"

#include <algorithm>
#include <cmath>
#include <type_traits>

namespace lapse::engine {
namespace {

struct ToneLimit {
    std::string_view name;
    double least, most;
    bool isChoice; ///< no value is near an unknown one, so that is not clamped
    double (*read)(const Tone&);
    void (*write)(Tone&, double);

    bool assign(Tone& tone, double value) const {
        double setting = read(tone);
        const bool taken = assignWithin(setting, value, least, most);
        if (taken || !isChoice)
            write(tone, setting);
        return taken;
    }
};

template <auto member>
constexpr ToneLimit limitOf(std::string_view name, double least, double most) {
    using Value = std::remove_reference_t<decltype(Tone{}.*member)>;
    const auto read = [](const Tone& tone) { return static_cast<double>(tone.*member); };
    const auto write = [](Tone& tone, double value) {
        if constexpr (std::is_floating_point_v<Value>)
            tone.*member = value;
        else
            tone.*member = static_cast<Value>(std::lround(value));
    };
    return {name, least, most, std::is_enum_v<Value>, read, write};
}

// In the order of ToneSetting.
constexpr std::array toneLimits{limitOf<&Tone::preserveFormants>("keeping the formants", 0, 1),
                                limitOf<&Tone::formantShiftSemitones>("the formant shift in semitones",
                                                                      -limits::maxShiftSemitones,
                                                                      limits::maxShiftSemitones),
                                limitOf<&Tone::transients>("the transient setting", 0, 1),
                                limitOf<&Tone::taps>("the number of taps", 1, limits::maxTaps),
                                limitOf<&Tone::exact>("exact conversion", 0, 1),
                                limitOf<&Tone::mdctWindow>("the MDCT window", 0, mdctWindowNames.size() - 1),
                                limitOf<&Tone::dftWindow>("the DFT window", 0, dftWindowNames.size() - 1)};

} // namespace

bool assignWithin(double& setting, double value, double least, double most) {
    if (!std::isnan(value))
        setting = std::clamp(value, least, most);
    return setting == value;
}

bool assignWithin(Tone& tone, ToneSetting setting, double value) {
    return toneLimits[static_cast<std::size_t>(setting)].assign(tone, value);
}

bool assignWithin(Tone& tone, const Tone& wanted) {
    for (const ToneLimit& limit : toneLimits)
        limit.assign(tone, limit.read(wanted));
    return tone == wanted;
}

void requireWithinLimits(const Tone& tone) {
    for (const ToneLimit& limit : toneLimits)
        requireWithin(limit.name, limit.read(tone), limit.least, limit.most);
}

} // namespace lapse::engine
