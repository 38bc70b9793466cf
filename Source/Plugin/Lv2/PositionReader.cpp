#include "Plugin/Lv2/PositionReader.h"

#include <lv2/atom/util.h>
#include <lv2/time/time.h>

namespace lapse::plugin {

PositionReader::PositionReader(const LV2_URID_Map& map, double sampleRateHz)
    : sampleRateHz_(sampleRateHz), object_(map.map(map.handle, LV2_ATOM__Object)),
      blank_(map.map(map.handle, LV2_ATOM__Blank)), int_(map.map(map.handle, LV2_ATOM__Int)),
      long_(map.map(map.handle, LV2_ATOM__Long)), float_(map.map(map.handle, LV2_ATOM__Float)),
      double_(map.map(map.handle, LV2_ATOM__Double)), position_(map.map(map.handle, LV2_TIME__Position)),
      speed_(map.map(map.handle, LV2_TIME__speed)), frame_(map.map(map.handle, LV2_TIME__frame)),
      tempo_(map.map(map.handle, LV2_TIME__beatsPerMinute)),
      beatUnit_(map.map(map.handle, LV2_TIME__beatUnit)),
      beatsPerBar_(map.map(map.handle, LV2_TIME__beatsPerBar)), beat_(map.map(map.handle, LV2_TIME__beat)),
      bar_(map.map(map.handle, LV2_TIME__bar)), barBeat_(map.map(map.handle, LV2_TIME__barBeat)) {}

std::optional<players::HostReport> PositionReader::read(const LV2_Atom& event) {
    if (event.type != object_ && event.type != blank_)
        return std::nullopt;
    const auto& object = reinterpret_cast<const LV2_Atom_Object&>(event);
    if (object.body.otype != position_)
        return std::nullopt;

    if (const double unit = numberAt(object, beatUnit_).value_or(0); unit >= 1)
        quartersPerBeat_ = 4 / unit;
    const auto quartersAt = [&](LV2_URID key) {
        const std::optional<double> beats = numberAt(object, key);
        return beats ? std::optional(*beats * quartersPerBeat_) : std::nullopt;
    };
    const std::optional<double> speed = numberAt(object, speed_), frame = numberAt(object, frame_);
    // In any metre, Ardour's tempo and the running beat of JUCE's hosts count quarter notes.
    return players::HostReport{.playing = speed ? std::optional(*speed != 0) : std::nullopt,
                               .beatsPerMinute = numberAt(object, tempo_),
                               .beatsPerBar = quartersAt(beatsPerBar_),
                               .seconds = frame ? std::optional(*frame / sampleRateHz_) : std::nullopt,
                               .beats = numberAt(object, beat_),
                               .bar = numberAt(object, bar_),
                               .beatsIntoBar = quartersAt(barBeat_),
                               .beatsPerNote = quartersPerBeat_};
}

// Hosts differ in the type that they give each number.
std::optional<double> PositionReader::numberAt(const LV2_Atom_Object& object, LV2_URID key) const {
    const LV2_Atom* atom = nullptr;
    lv2_atom_object_get(&object, key, &atom, 0);
    if (atom == nullptr)
        return std::nullopt;
    if (atom->type == int_)
        return reinterpret_cast<const LV2_Atom_Int*>(atom)->body;
    if (atom->type == long_)
        return static_cast<double>(reinterpret_cast<const LV2_Atom_Long*>(atom)->body);
    if (atom->type == float_)
        return reinterpret_cast<const LV2_Atom_Float*>(atom)->body;
    if (atom->type == double_)
        return reinterpret_cast<const LV2_Atom_Double*>(atom)->body;
    return std::nullopt;
}

} // namespace lapse::plugin
