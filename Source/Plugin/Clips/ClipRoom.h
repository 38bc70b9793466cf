#pragma once

#include <cstdint>
#include <filesystem>

namespace lapse::plugin {

inline constexpr int longestClipHours = 12;

[[nodiscard]] inline std::int64_t mostClipSamples(double sampleRateHz) {
    return static_cast<std::int64_t>(longestClipHours * 3600 * sampleRateHz);
}

/// What a clip may take up.
struct ClipRoom {
    /// On a disk: the folder for temporary files is often in memory.
    std::filesystem::path cacheFolder;

    /// For the decoded file, and again for the pages that are played. A longer clip is kept in the cache
    /// folder.
    std::int64_t memoryBytes = std::int64_t{56} << 20;

    /// Is left free there for other programs.
    std::int64_t spareDiskBytes = std::int64_t{256} << 20;
};

} // namespace lapse::plugin
