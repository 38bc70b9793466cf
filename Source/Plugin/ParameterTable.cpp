#include "Plugin/ParameterTable.h"

#include <algorithm>
#include <cmath>

namespace lapse::plugin {
namespace {

template <typename... Texts>
constexpr std::array<std::string_view, sizeof...(Texts)> names(Texts... texts) {
    return {texts...};
}

// Each in the order of its enum.
constexpr auto toggleNames = names("Off", "On");
constexpr auto sourceNames = names("Live", "Clip");
constexpr auto cycleNames =
    names("1/4 beat", "1/2 beat", "1 beat", "2 beats", "1 bar", "2 bars", "4 bars", "Seconds");
constexpr auto qualityTitles = names("Live", "Balanced", "Studio");
constexpr auto mdctTitles = names("KBD 4", "KBD 6", "Sine", "Vorbis");
constexpr auto dftTitles = names("Hann", "Hamming", "Blackman", "Blackman-Harris", "Rectangular");
static_assert(qualityTitles.size() == qualityNames.size() && mdctTitles.size() == mdctWindowNames.size() &&
              dftTitles.size() == dftWindowNames.size());

constexpr ParameterSpec toggle(Id id, std::string_view key, std::string_view name) {
    return {id, key, name, Unit::toggle, 0, 1, 0, 0, false, toggleNames};
}

constexpr ParameterSpec choice(Id id, std::string_view key, std::string_view name,
                               std::span<const std::string_view> choices, double standard = 0) {
    return {id,       key, name,  Unit::choice, 0, static_cast<double>(choices.size() - 1),
            standard, 0,   false, choices};
}

// Literal numbers, so that no change to the engine's limits or defaults can alter a saved session.
constexpr std::array<ParameterSpec, parameterCount> specs{{
    choice(Id::source, "source", "Source", sourceNames),
    {Id::speed, "speed", "Speed", Unit::ratio, 0.05, 10, 1, 3, true},
    {Id::pitch, "pitch", "Pitch", Unit::semitones, -24, 24, 0, 2},
    toggle(Id::formantPreserve, "formant_preserve", "Preserve Formants"),
    {Id::formantShift, "formant_shift", "Formant Shift", Unit::semitones, -24, 24, 0, 2},
    {Id::transients, "transients", "Transients", Unit::percent, 0, 100, 50},
    toggle(Id::freeze, "freeze", "Freeze"),
    choice(Id::cycle, "cycle", "Cycle", cycleNames, 4),
    {Id::cycleSeconds, "cycle_seconds", "Cycle Time", Unit::seconds, 0.05, 16, 2, 3, true},
    toggle(Id::followTempo, "follow_tempo", "Follow Tempo"),
    {Id::clipTempo, "clip_tempo", "Clip Tempo", Unit::tempo, 20, 400, 96, 2, true},
    {Id::mix, "mix", "Mix", Unit::percent, 0, 100, 100},
    {Id::gain, "gain", "Output Gain", Unit::decibels, -36, 12, 0, 1},
    toggle(Id::bypass, "bypass", "Bypass"),
    choice(Id::quality, "quality", "Quality", qualityTitles, 1),
    {Id::taps, "taps", "Taps (m_tot)", Unit::taps, 1, 128, 32},
    toggle(Id::exact, "exact", "Exact"),
    choice(Id::mdctWindow, "mdct_window", "MDCT Window", mdctTitles),
    choice(Id::dftWindow, "dft_window", "DFT Window", dftTitles),
}};

template <typename Enum>
Enum asEnum(double value) {
    return static_cast<Enum>(static_cast<int>(value));
}

} // namespace

double ParameterSpec::snapped(double value) const {
    constexpr std::array<double, 4> stepsPerUnit{1, 10, 100, 1000};
    const double steps = stepsPerUnit[decimals];
    // Adding zero turns -0 into 0.
    return std::isnan(value) ? standard : std::round(std::clamp(value, least, most) * steps) / steps + 0.0;
}

double ParameterSpec::toNormalised(double value) const {
    const double within = std::clamp(value, least, most);
    return logarithmic ? std::log(within / least) / std::log(most / least)
                       : (within - least) / (most - least);
}

double ParameterSpec::fromNormalised(double share) const {
    return snapped(logarithmic ? least * std::pow(most / least, share) : least + share * (most - least));
}

std::span<const ParameterSpec, parameterCount> parameterSpecs() {
    return specs;
}

const ParameterSpec& specOf(Id id) {
    return specs[static_cast<std::size_t>(id)];
}

Values::Values() {
    std::ranges::transform(specs, values_.begin(), &ParameterSpec::standard);
}

players::Controls Values::controls() const {
    const Values& values = *this;
    players::Controls controls;
    controls.source = asEnum<players::Source>(values[Id::source]);
    controls.speed = values[Id::speed];
    controls.pitchSemitones = values[Id::pitch];
    controls.freeze = values[Id::freeze] != 0;
    controls.cycle = asEnum<players::Cycle>(values[Id::cycle]);
    controls.cycleSeconds = values[Id::cycleSeconds];
    controls.mix = static_cast<float>(values[Id::mix] / 100);
    controls.gain = static_cast<float>(std::pow(10, values[Id::gain] / 20));
    controls.bypass = values[Id::bypass] != 0;
    controls.tone = {.preserveFormants = values[Id::formantPreserve] != 0,
                     .formantShiftSemitones = values[Id::formantShift],
                     .transients = values[Id::transients] / 100,
                     .taps = static_cast<int>(values[Id::taps]),
                     .exact = values[Id::exact] != 0,
                     .mdctWindow = asEnum<MdctWindow>(values[Id::mdctWindow]),
                     .dftWindow = asEnum<DftWindow>(values[Id::dftWindow])};
    controls.clip.followTempo = values[Id::followTempo] != 0;
    controls.clip.beatsPerMinute = values[Id::clipTempo];
    return controls;
}

Quality Values::quality() const {
    return asEnum<Quality>((*this)[Id::quality]);
}

} // namespace lapse::plugin
