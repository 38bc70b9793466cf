#include "Formats/Audio/ChannelLayout.h"

#include <lapse/Settings.h>

#include <algorithm>
#include <array>

namespace lapse::formats {
namespace {

enum Speaker : int { left, right, centre, lfe, backLeft, backRight, backCentre = 8, sideLeft, sideRight };

} // namespace

Speakers vorbisSpeakers(int channels) {
    const std::array<Speakers, 8> orders{{
        {centre},
        {left, right},
        {left, centre, right},
        {left, right, backLeft, backRight},
        {left, centre, right, backLeft, backRight},
        {left, centre, right, backLeft, backRight, lfe},
        {left, centre, right, sideLeft, sideRight, backCentre, lfe},
        {left, centre, right, sideLeft, sideRight, backLeft, backRight, lfe},
    }};
    return channels <= std::ssize(orders) ? orders.at(channels - 1) : Speakers();
}

std::uint32_t usualSpeakerMask(int channels) {
    return maskOf(vorbisSpeakers(channels));
}

std::uint32_t maskOf(const Speakers& speakers) {
    std::uint32_t mask = 0;
    for (const int speaker : speakers)
        mask |= 1U << speaker;
    return mask;
}

Speakers speakersOf(std::uint32_t mask) {
    Speakers speakers;
    for (int speaker = 0; speaker < 32; ++speaker)
        if ((mask >> speaker & 1) != 0)
            speakers.push_back(speaker);
    return speakers;
}

bool isSameLayout(std::uint32_t mask, std::uint32_t otherMask) {
    const std::uint32_t difference = mask ^ otherMask;
    return difference == 0 || difference == maskOf({backLeft, backRight, sideLeft, sideRight});
}

void reorderChannels(std::span<float> interleaved, const Speakers& from, const Speakers& to) {
    if (from == to)
        return;
    const std::size_t channels = from.size();
    std::array<std::ptrdiff_t, limits::maxChannels> sources{};
    for (std::size_t channel = 0; channel < channels; ++channel)
        sources.at(channel) = std::ranges::find(from, to[channel]) - from.begin();
    std::array<float, limits::maxChannels> frame{};
    for (; !interleaved.empty(); interleaved = interleaved.subspan(channels)) {
        std::ranges::copy(interleaved.first(channels), frame.begin());
        for (std::size_t channel = 0; channel < channels; ++channel)
            interleaved[channel] = frame[sources[channel]];
    }
}

} // namespace lapse::formats
