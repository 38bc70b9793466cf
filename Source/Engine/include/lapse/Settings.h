#pragma once

#include <lapse/Windows.h>

#include <array>
#include <cstdint>
#include <string_view>

namespace lapse {

enum class Quality : std::uint8_t { live, balanced, studio };
inline constexpr std::array<std::string_view, 3> qualityNames{"live", "balanced", "studio"};

/// What the stretcher accepts, ends included.
namespace limits {
inline constexpr double minSampleRateHz = 8000, maxSampleRateHz = 384000;
inline constexpr int maxChannels = 64;
inline constexpr double minTimeRatio = 0.1, maxTimeRatio = 20;
inline constexpr double maxShiftSemitones = 24; ///< up or down, for pitch and for formants
inline constexpr int maxTaps = 256;
inline constexpr int minFrameSize = 64, maxFrameSize = 8192, frameSizeStep = 16;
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

} // namespace lapse
