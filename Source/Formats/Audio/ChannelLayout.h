#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace lapse::formats {

/// The speaker of each channel, as the number of its bit in WAV's channel mask.
using Speakers = std::vector<int>;

/// The layout that FLAC prescribes for 1 to 8 channels, and that most programs assume. Zero for more.
[[nodiscard]] std::uint32_t usualSpeakerMask(int channels);

/// The order that Ogg Vorbis and Opus prescribe for 1 to 8 channels. Empty for more.
[[nodiscard]] Speakers vorbisSpeakers(int channels);

[[nodiscard]] std::uint32_t maskOf(const Speakers& speakers);
[[nodiscard]] Speakers speakersOf(std::uint32_t mask);

/// 5.1 is written with either side or back speakers, and played the same.
[[nodiscard]] bool isSameLayout(std::uint32_t mask, std::uint32_t otherMask);

/// Moves channels, in place, from the order of one list of speakers to another order of the same list.
void reorderChannels(std::span<float> interleaved, const Speakers& from, const Speakers& to);

} // namespace lapse::formats
