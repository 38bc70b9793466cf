#pragma once

#include <lapse/Windows.h>

#include <array>
#include <cstdint>
#include <limits>
#include <string_view>

namespace lapse {

enum class Quality : std::uint8_t { live, balanced, studio, instant };
inline constexpr std::array<std::string_view, 4> allQualityNames{"live", "balanced", "studio", "instant"};

/// The first three alone. It never grows, since a caller may have made a plugin's parameter of it.
inline constexpr std::array<std::string_view, 3> qualityNames{"live", "balanced", "studio"};

/// What the stretcher accepts, ends included.
namespace limits {
inline constexpr double minSampleRateHz = 8000, maxSampleRateHz = 384000;
inline constexpr int maxChannels = 64;
inline constexpr double minTimeRatio = 0.1, maxTimeRatio = 20;
inline constexpr double maxShiftSemitones = 24; ///< up or down, for pitch and for formants
inline constexpr int maxTaps = 256;
inline constexpr int minFrameSize = 64, maxFrameSize = 8192, frameSizeStep = 16;
inline constexpr double offLevelDb = -60, maxLevelDb = 6; ///< of a voice, which is silent at the first
inline constexpr std::int64_t maxSamples = std::int64_t{1} << 59; ///< in a count of output, or a place
} // namespace limits

/// How the stretcher sounds, apart from speed and pitch.
struct Tone {
    bool preserveFormants = false;
    double formantShiftSemitones = 0; ///< from where `preserveFormants` leaves them
    double transients = 0.5;          ///< 0 is smooth, 1 is crisp
    int taps = 32;                    ///< m_tot
    bool exact = false;               ///< IMDCT then FFT, in place of the direct converter
    MdctWindow mdctWindow = MdctWindow::kbd;
    DftWindow dftWindow = DftWindow::hann;

    bool operator==(const Tone&) const = default;
};

/// The input once more, at a pitch of its own. It is off until it is given a level.
struct Voice {
    double pitchSemitones = 0; ///< from the input, whatever the main voice's pitch
    double levelDb = limits::offLevelDb;
    double pan = 0; ///< from -1, left, to 1. It keeps the power, and acts only where there are 2 channels.

    bool operator==(const Voice&) const = default;
};

/// What sounds at once. All voices share the speed, the tone and the latency.
///
///     lapse::Voices octaves{.extra = {{{.pitchSemitones = -12, .levelDb = 0}, {12, -6, 0.5}}}};
struct Voices {
    double mainLevelDb = 0;
    std::array<Voice, 3> extra{};

    bool operator==(const Voices&) const = default;
};

/// A place in a stereo mix. `left` and `right` are that channel, heard from both. `middle` is what is panned
/// to the centre, and `sides` is all the rest, still in stereo.
enum class Part : std::uint8_t { both, left, right, middle, sides };
inline constexpr std::array<std::string_view, 5> partNames{"both", "left", "right", "middle", "sides"};

/// What is heard of the input. A part needs two channels, and the band acts on any number.
///
///     lapse::Isolation backing{.part = lapse::Part::sides, .sparesBass = true}, bassLine{.highHz = 250};
struct Isolation {
    Part part = Part::both;
    double lowHz = 0; ///< the band is in the input's frequencies, whatever the pitch
    double highHz = std::numeric_limits<double>::infinity();
    bool sparesBass = false; ///< `sides` keeps the middle below about 150 Hz

    bool operator==(const Isolation&) const = default;
};

} // namespace lapse
