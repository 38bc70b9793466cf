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
    {"Half Step Down", Id::pitch, -1},
    {"Whole Step Down", Id::pitch, -2},
    {"Add Octave Below", Id::pitch, -12},
    {"Add Octave Below", Id::mix, 50},
    {"Add Octave Below", Id::gain, 3},
    {"Add Octave Above", Id::pitch, 12},
    {"Add Octave Above", Id::mix, 50},
    {"Add Octave Above", Id::gain, 3},
    {"Octave Organ", Id::transients, 20},
    {"Octave Organ", Id::voice1Level, -5},
    {"Octave Organ", Id::voice2Pitch, -12},
    {"Octave Organ", Id::voice2Level, -5},
    {"Octave Organ", Id::voice3Pitch, 12},
    {"Octave Organ", Id::voice3Level, -7},
    {"Octave Organ", Id::voice4Pitch, 24},
    {"Octave Organ", Id::voice4Level, -14},
    {"Twelve-String", Id::voice1Level, -3},
    {"Twelve-String", Id::voice2Pitch, 12.05},
    {"Twelve-String", Id::voice2Level, -8},
    {"Twelve-String", Id::voice2Pan, 30},
    {"Twelve-String", Id::voice3Pitch, -0.06},
    {"Twelve-String", Id::voice3Level, -11},
    {"Twelve-String", Id::voice3Pan, -30},
    {"Dive", Id::bendRange, -24},
    {"Dive", Id::bendTime, 0.6},
    {"Foot Octave", Id::bendRange, 12},
    {"Doubler", Id::voice1Level, -4},
    {"Doubler", Id::voice2Pitch, 0.09},
    {"Doubler", Id::voice2Level, -10},
    {"Doubler", Id::voice2Pan, -90},
    {"Doubler", Id::voice3Pitch, -0.11},
    {"Doubler", Id::voice3Level, -10},
    {"Doubler", Id::voice3Pan, 90},
    {"Fifths", Id::voice1Level, -3},
    {"Fifths", Id::voice2Pitch, 7},
    {"Fifths", Id::voice2Level, -4},
};

} // namespace

Values withPreset(const Values& current, std::size_t preset) {
    Values values = withOwnPreset(current, Values().with(std::array{Id::quality, Id::instant}, current));
    // Those that hosts do not see are for playing through. None turns Instant off, which would cut the sound.
    if (preset >= hostPresetCount) {
        values[Id::source] = liveSource;
        values[Id::quality] = liveQuality;
    }
    if (preset >= firstPedalPreset)
        values[Id::instant] = 1;
    for (const Setting& setting : presetSettings)
        if (setting.preset == presetNames.at(preset))
            values[setting.id] = setting.value;
    return values;
}

Values withOwnPreset(const Values& current, const Values& preset) {
    return preset.with(notInOwnPreset, current);
}

} // namespace lapse::plugin
