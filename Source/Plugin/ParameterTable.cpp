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
constexpr auto qualityMenuTitles = names("Instant", "Live", "Balanced", "Studio");
constexpr auto partTitles = names("Both sides", "Left", "Right", "Middle alone", "No middle");
constexpr auto mdctTitles = names("KBD 4", "KBD 6", "Sine", "Vorbis");
constexpr auto dftTitles = names("Hann", "Hamming", "Blackman", "Blackman-Harris", "Rectangular");
static_assert(qualityTitles.size() == qualityNames.size() && mdctTitles.size() == mdctWindowNames.size() &&
              dftTitles.size() == dftWindowNames.size());

// Fills in the unit and the range that go with a list of choices.
constexpr ParameterSpec choice(ParameterSpec spec) {
    spec.unit = Unit::choice;
    spec.most = static_cast<double>(spec.choices.size() - 1);
    return spec;
}

constexpr ParameterSpec toggle(ParameterSpec spec) {
    spec.unit = Unit::toggle;
    spec.choices = toggleNames;
    return spec;
}

// Literal numbers from here on, so that no change to the engine's limits or defaults can alter a saved
// session.

constexpr ParameterSpec shift(Id id, std::string_view key, std::string_view name, double standard = 0) {
    return {.id = id,
            .key = key,
            .name = name,
            .unit = Unit::semitones,
            .least = -24,
            .most = 24,
            .standard = standard,
            .decimals = 2};
}

constexpr ParameterSpec level(Id id, std::string_view key, std::string_view name, double standard = -60) {
    return {.id = id,
            .key = key,
            .name = name,
            .unit = Unit::decibels,
            .least = -60,
            .most = 6,
            .standard = standard,
            .decimals = 1,
            .leastIsOff = true};
}

constexpr ParameterSpec eitherWay(Id id, std::string_view key, std::string_view name, int decimals = 0) {
    return {.id = id,
            .key = key,
            .name = name,
            .unit = Unit::percent,
            .least = -100,
            .most = 100,
            .decimals = decimals};
}

constexpr ParameterSpec speed(Id id, std::string_view key, std::string_view name, double standard = 1) {
    return {.id = id,
            .key = key,
            .name = name,
            .unit = Unit::ratio,
            .least = 0.05,
            .most = 10,
            .standard = standard,
            .decimals = 3,
            .logarithmic = true};
}

// It is off at its default.
constexpr ParameterSpec bandEdge(Id id, std::string_view key, std::string_view name, double standard) {
    return {.id = id,
            .key = key,
            .name = name,
            .unit = Unit::hertz,
            .least = 20,
            .most = 20000,
            .standard = standard,
            .logarithmic = true,
            .leastIsOff = standard == 20,
            .mostIsOff = standard == 20000};
}

constexpr std::array<ParameterSpec, parameterCount> specs{{
    choice({.id = Id::source, .key = "source", .name = "Source", .choices = sourceNames}),
    speed(Id::speed, "speed", "Speed"),
    shift(Id::pitch, "pitch", "Pitch"),
    toggle({.id = Id::formantPreserve, .key = "formant_preserve", .name = "Preserve Formants"}),
    shift(Id::formantShift, "formant_shift", "Formant Shift"),
    {.id = Id::transients,
     .key = "transients",
     .name = "Transients",
     .unit = Unit::percent,
     .least = 0,
     .most = 100,
     .standard = 50},
    toggle({.id = Id::freeze, .key = "freeze", .name = "Freeze"}),
    choice({.id = Id::cycle, .key = "cycle", .name = "Cycle", .standard = 4, .choices = cycleNames}),
    {.id = Id::cycleSeconds,
     .key = "cycle_seconds",
     .name = "Cycle Time",
     .unit = Unit::seconds,
     .least = 0.05,
     .most = 16,
     .standard = 2,
     .decimals = 3,
     .logarithmic = true},
    toggle({.id = Id::followTempo, .key = "follow_tempo", .name = "Follow Tempo"}),
    {.id = Id::clipTempo,
     .key = "clip_tempo",
     .name = "Clip Tempo",
     .unit = Unit::tempo,
     .least = 20,
     .most = 400,
     .standard = 96,
     .decimals = 2,
     .logarithmic = true},
    {.id = Id::mix,
     .key = "mix",
     .name = "Mix",
     .unit = Unit::percent,
     .least = 0,
     .most = 100,
     .standard = 100},
    {.id = Id::gain,
     .key = "gain",
     .name = "Output Gain",
     .unit = Unit::decibels,
     .least = -36,
     .most = 12,
     .standard = 0,
     .decimals = 1},
    toggle({.id = Id::bypass, .key = "bypass", .name = "Bypass"}),
    choice({.id = Id::quality, .key = "quality", .name = "Quality", .standard = 1, .choices = qualityTitles}),
    {.id = Id::taps,
     .key = "taps",
     .name = "Taps (m_tot)",
     .unit = Unit::taps,
     .least = 1,
     .most = 128,
     .standard = 32},
    toggle({.id = Id::exact, .key = "exact", .name = "Exact"}),
    choice({.id = Id::mdctWindow, .key = "mdct_window", .name = "MDCT Window", .choices = mdctTitles}),
    choice({.id = Id::dftWindow, .key = "dft_window", .name = "DFT Window", .choices = dftTitles}),
    toggle({.id = Id::reverse, .key = "reverse", .name = "Reverse"}),
    toggle({.id = Id::varispeed, .key = "varispeed", .name = "Varispeed"}),
    toggle({.id = Id::instant, .key = "instant", .name = "Instant"}),
    eitherWay(Id::bend, "bend", "Bend", 2),
    shift(Id::bendRange, "bend_range", "Bend Range", 12),
    {.id = Id::bendTime,
     .key = "bend_time",
     .name = "Bend Time",
     .unit = Unit::seconds,
     .least = 0,
     .most = 2,
     .standard = 0.02,
     .decimals = 3},
    level(Id::voice1Level, "voice_1_level", "Voice 1 Level", 0),
    shift(Id::voice2Pitch, "voice_2_pitch", "Voice 2 Pitch"),
    level(Id::voice2Level, "voice_2_level", "Voice 2 Level"),
    eitherWay(Id::voice2Pan, "voice_2_pan", "Voice 2 Pan"),
    shift(Id::voice3Pitch, "voice_3_pitch", "Voice 3 Pitch"),
    level(Id::voice3Level, "voice_3_level", "Voice 3 Level"),
    eitherWay(Id::voice3Pan, "voice_3_pan", "Voice 3 Pan"),
    shift(Id::voice4Pitch, "voice_4_pitch", "Voice 4 Pitch"),
    level(Id::voice4Level, "voice_4_level", "Voice 4 Level"),
    eitherWay(Id::voice4Pan, "voice_4_pan", "Voice 4 Pan"),
    toggle({.id = Id::midiNotes, .key = "midi_notes", .name = "MIDI Notes"}),
    toggle({.id = Id::limiter, .key = "limiter", .name = "Limiter"}),
    choice({.id = Id::part, .key = "part", .name = "Part", .choices = partTitles}),
    toggle({.id = Id::spareBass, .key = "spare_bass", .name = "Spare Bass"}),
    bandEdge(Id::bandLow, "band_low", "Band Low", 20),
    bandEdge(Id::bandHigh, "band_high", "Band High", 20000),
    level(Id::inputLevel, "input_level", "Play Along"),
    toggle({.id = Id::trainer, .key = "trainer", .name = "Trainer"}),
    speed(Id::trainerFrom, "trainer_from", "Trainer From", 0.6),
    speed(Id::trainerTo, "trainer_to", "Trainer To"),
    {.id = Id::trainerStep,
     .key = "trainer_step",
     .name = "Trainer Step",
     .unit = Unit::percent,
     .least = 1,
     .most = 50,
     .standard = 5},
    {.id = Id::trainerPasses,
     .key = "trainer_passes",
     .name = "Trainer Passes",
     .unit = Unit::passes,
     .least = 1,
     .most = 32,
     .standard = 2},
    {.id = Id::gap, .key = "gap", .name = "Gap", .unit = Unit::beats, .least = 0, .most = 32},
    toggle({.id = Id::countIn, .key = "count_in", .name = "Count-In"}),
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

const ParameterSpec& qualityMenuSpec() {
    static constexpr ParameterSpec menu = choice({.id = Id::quality,
                                                  .key = "quality",
                                                  .name = "Quality",
                                                  .standard = 2,
                                                  .choices = qualityMenuTitles});
    return menu;
}

Values::Values() {
    std::ranges::transform(specs, values_.begin(), &ParameterSpec::standard);
}

Values Values::with(std::span<const Id> ids, const Values& other) const {
    Values mixed = *this;
    for (const Id id : ids)
        mixed[id] = other[id];
    return mixed;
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
    controls.reverse = values[Id::reverse] != 0;
    controls.varispeed = values[Id::varispeed] != 0;
    controls.bendSemitones = values[Id::bend] / 100 * values[Id::bendRange];
    controls.bendSeconds = values[Id::bendTime];
    controls.voices.mainLevelDb = values[Id::voice1Level];
    std::ranges::transform(extraVoiceIds, controls.voices.extra.begin(), [&](const VoiceIds& ids) {
        return Voice{values[ids.pitch], values[ids.level], values[ids.pan] / 100};
    });
    controls.keysPlay = values[Id::midiNotes] != 0;
    controls.limiter = values[Id::limiter] != 0;
    const auto isOn = [&](Id id) { return values[id] != specOf(id).standard; };
    controls.isolation.part = asEnum<Part>(values[Id::part]);
    controls.isolation.sparesBass = isOn(Id::spareBass);
    if (isOn(Id::bandLow))
        controls.isolation.lowHz = values[Id::bandLow];
    if (isOn(Id::bandHigh))
        controls.isolation.highHz = values[Id::bandHigh];
    if (isOn(Id::inputLevel))
        controls.inputGain = static_cast<float>(std::pow(10, values[Id::inputLevel] / 20));
    controls.clip.training = {.on = isOn(Id::trainer),
                              .fromSpeed = values[Id::trainerFrom],
                              .toSpeed = values[Id::trainerTo],
                              .stepSpeed = values[Id::trainerStep] / 100,
                              .passesPerStep = static_cast<int>(values[Id::trainerPasses])};
    controls.clip.gapBeats = static_cast<int>(values[Id::gap]);
    controls.clip.countsIn = isOn(Id::countIn);
    return controls;
}

Quality Values::quality() const {
    return (*this)[Id::instant] != 0 ? Quality::instant : asEnum<Quality>((*this)[Id::quality]);
}

int Values::qualityPlace() const {
    return (*this)[Id::instant] != 0 ? 0 : 1 + static_cast<int>((*this)[Id::quality]);
}

void Values::setQualityPlace(int place) {
    (*this)[Id::instant] = place == 0 ? 1 : 0;
    if (place > 0)
        (*this)[Id::quality] = place - 1;
}

} // namespace lapse::plugin
