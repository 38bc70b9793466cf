#include "Plugin/Presets.h"

namespace lapse::plugin {
namespace {

struct Setting {
    std::string_view preset;
    Id id;
    double value;
};

constexpr double clipSource = static_cast<double>(players::Source::clip);
constexpr double liveSource = static_cast<double>(players::Source::live);
constexpr double liveQuality = static_cast<double>(Quality::live);

constexpr Setting presetSettings[]{
    {"Half Time", Id::speed, 0.5},
    {"Half Time", Id::transients, 75},
    {"Double Time", Id::speed, 2},
    {"Double Time", Id::transients, 75},
    {"Octave Down", Id::pitch, -12},
    {"Natural Voice", Id::pitch, 3},
    {"Natural Voice", Id::formantPreserve, 1},
    {"Natural Voice", Id::transients, 35},
    {"Practice 75 %", Id::source, clipSource},
    {"Practice 75 %", Id::speed, 0.75},
    {"Paper 20 Taps", Id::taps, 20},
    {"One-Tap Grit", Id::taps, 1},
    {"Glacier", Id::source, clipSource},
    {"Glacier", Id::speed, 0.08},
    {"Glacier", Id::transients, 0},
    {"Half Step Down", Id::source, liveSource},
    {"Half Step Down", Id::quality, liveQuality},
    {"Half Step Down", Id::pitch, -1},
    {"Whole Step Down", Id::source, liveSource},
    {"Whole Step Down", Id::quality, liveQuality},
    {"Whole Step Down", Id::pitch, -2},
    {"Add Octave Below", Id::source, liveSource},
    {"Add Octave Below", Id::quality, liveQuality},
    {"Add Octave Below", Id::pitch, -12},
    {"Add Octave Below", Id::mix, 50},
    {"Add Octave Below", Id::gain, 3},
    {"Add Octave Above", Id::source, liveSource},
    {"Add Octave Above", Id::quality, liveQuality},
    {"Add Octave Above", Id::pitch, 12},
    {"Add Octave Above", Id::mix, 50},
    {"Add Octave Above", Id::gain, 3},
};

} // namespace

Values withPreset(const Values& current, std::size_t preset) {
    Values values;
    for (const Id kept : {Id::source, Id::quality, Id::bypass, Id::clipTempo})
        values[kept] = current[kept];
    for (const Setting& setting : presetSettings)
        if (setting.preset == presetNames.at(preset))
            values[setting.id] = setting.value;
    return values;
}

Values withOwnPreset(const Values& current, Values preset) {
    for (const Id kept : notInOwnPreset)
        preset[kept] = current[kept];
    return preset;
}

} // namespace lapse::plugin
