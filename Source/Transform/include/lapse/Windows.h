#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace lapse {

enum class MdctWindow : std::uint8_t { kbd, kbd6, sine, vorbis };
enum class DftWindow : std::uint8_t { hann, hamming, blackman, blackmanHarris, rectangular };

/// The windows' names on the command line, in the order of the enums.
inline constexpr std::array<std::string_view, 4> mdctWindowNames{"kbd", "kbd6", "sine", "vorbis"};
inline constexpr std::array<std::string_view, 5> dftWindowNames{"hann", "hamming", "blackman",
                                                                "blackman-harris", "rectangular"};

/// The 2M samples of a window for frames of M = `frameSize` coefficients, symmetric about M - 1/2.
[[nodiscard]] std::vector<float> makeWindow(MdctWindow window, int frameSize);
[[nodiscard]] std::vector<float> makeWindow(DftWindow window, int frameSize);

} // namespace lapse
