#pragma once

#include "Players/Controls.h"

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace lapse::plugin {

/// Sessions refer to a parameter by its key, its place in this list and its range. None of the three
/// may change; a new parameter goes at the end.
enum class Id : std::uint8_t {
    source,
    speed,
    pitch,
    formantPreserve,
    formantShift,
    transients,
    freeze,
    cycle,
    cycleSeconds,
    followTempo,
    clipTempo,
    mix,
    gain,
    bypass,
    quality,
    taps,
    exact,
    mdctWindow,
    dftWindow,
    reverse,
    varispeed,
    instant,
    bend,
    bendRange,
    bendTime,
    voice1Level,
    voice2Pitch,
    voice2Level,
    voice2Pan,
    voice3Pitch,
    voice3Level,
    voice3Pan,
    voice4Pitch,
    voice4Level,
    voice4Pan,
    midiNotes,
    limiter,
    part,
    spareBass,
    bandLow,
    bandHigh,
    inputLevel,
    trainer,
    trainerFrom,
    trainerTo,
    trainerStep,
    trainerPasses,
    gap,
    countIn,
};
inline constexpr std::size_t parameterCount = static_cast<std::size_t>(Id::countIn) + 1;

struct VoiceIds {
    Id pitch, level, pan;
};
inline constexpr std::array<VoiceIds, engine::extraVoices> extraVoiceIds{
    {{Id::voice2Pitch, Id::voice2Level, Id::voice2Pan},
     {Id::voice3Pitch, Id::voice3Level, Id::voice3Pan},
     {Id::voice4Pitch, Id::voice4Level, Id::voice4Pan}}};

/// These two set the latency, so hosts may not automate them.
[[nodiscard]] constexpr bool choosesQuality(Id id) {
    return id == Id::quality || id == Id::instant;
}

enum class Unit : std::uint8_t {
    toggle,
    choice,
    ratio,
    semitones,
    percent,
    seconds,
    tempo,
    decibels,
    taps,
    hertz,
    beats,
    passes
};

struct ParameterSpec {
    Id id{};
    std::string_view key;
    std::string_view name;
    Unit unit{};
    double least = 0, most = 1, standard = 0;
    int decimals = 0;
    bool logarithmic = false;
    bool leastIsOff = false, mostIsOff = false;
    std::span<const std::string_view> choices{};

    /// The nearest value that the parameter can take; the default for a NaN.
    [[nodiscard]] double snapped(double value) const;
    [[nodiscard]] double toNormalised(double value) const;
    [[nodiscard]] double fromNormalised(double share) const;

    [[nodiscard]] std::string_view unitText(bool ofOne = false) const;
    [[nodiscard]] std::string text(double value) const; ///< without the unit

    /// Reads what a person typed, such as "1,5", "75 %" or "75" for a speed, or "500 ms". Empty if it is no
    /// value.
    [[nodiscard]] std::optional<double> parse(std::string_view typed) const;

    /// The same, before it is brought into range.
    [[nodiscard]] std::optional<double> parseUnbounded(std::string_view typed) const;
};

[[nodiscard]] std::span<const ParameterSpec, parameterCount> parameterSpecs();
[[nodiscard]] const ParameterSpec& specOf(Id id);

/// Quality and Instant as the one choice that a musician makes, from the lowest latency up.
[[nodiscard]] const ParameterSpec& qualityMenuSpec();

/// A value for every parameter, in its own unit.
class Values {
public:
    Values();

    [[nodiscard]] double operator[](Id id) const { return values_[static_cast<std::size_t>(id)]; }
    [[nodiscard]] double& operator[](Id id) { return values_[static_cast<std::size_t>(id)]; }
    bool operator==(const Values&) const = default;

    /// These values, but for those parameters, which are the other's.
    [[nodiscard]] Values with(std::span<const Id> ids, const Values& other) const;

    [[nodiscard]] players::Controls controls() const;
    [[nodiscard]] Quality quality() const;

    /// As a choice of `qualityMenuSpec`.
    [[nodiscard]] int qualityPlace() const;
    void setQualityPlace(int place);

private:
    std::array<double, parameterCount> values_{};
};

} // namespace lapse::plugin
