#include "Plugin/Presets.h"

namespace lapse::plugin {
namespace {

struct Setting {
    std::string_view preset;
    Id id;
    double value;
};

constexpr double clipSource = static_cast<double>(players::Source::clip);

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

} // namespace lapse::plugin
