#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

namespace lapse::formats {

/// The seven bytes before each frame of a bare AAC stream.
struct AdtsHeader {
    static constexpr int bytes = 7;

    unsigned format = 0; ///< the profile, rate and channels, which no frame of a stream changes
    int frameBytes = 0;  ///< with the header

    static std::optional<AdtsHeader> parse(std::string_view text) {
        const auto byte = [text](int index) {
            return static_cast<unsigned>(static_cast<std::uint8_t>(text[index]));
        };
        // Twelve bits of sync, and layer 0.
        if (text.size() < bytes || byte(0) != 0xFF || (byte(1) & 0xF6U) != 0xF0)
            return {};
        const AdtsHeader header{(byte(2) << 8U | byte(3)) & 0xFDC0U,
                                static_cast<int>((byte(3) & 3U) << 11U | byte(4) << 3U | byte(5) >> 5U)};
        return header.frameBytes > bytes ? std::optional(header) : std::nullopt;
    }
};

inline constexpr std::size_t maxAdtsFrameBytes = 8192, adtsProofFrames = 4,
                             adtsProofBytes = adtsProofFrames * maxAdtsFrameBytes;

/// A header's few fixed bits also occur by chance, so it takes several frames in a row to be sure.
inline bool startsAdtsStream(std::string_view bytes, std::size_t leastFrames = adtsProofFrames) {
    const auto first = AdtsHeader::parse(bytes);
    std::size_t frames = 0;
    for (auto header = first; header && header->format == first->format && frames < adtsProofFrames;
         ++frames) {
        bytes.remove_prefix(std::min<std::size_t>(bytes.size(), header->frameBytes));
        header = AdtsHeader::parse(bytes);
    }
    return frames == adtsProofFrames || (frames >= leastFrames && bytes.empty());
}

} // namespace lapse::formats
