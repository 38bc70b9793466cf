#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lapse::formats {
struct Metadata;
}

namespace lapse::plugin {

/// A place that a file marks. With an end at or before its start, it is a point.
struct FileCue {
    std::string name; ///< may be empty
    double startSeconds = 0, endSeconds = 0;

    bool operator==(const FileCue&) const = default;
};

/// The cues, sampler loops and chapters that lie within `samples`, in order of time. Chapters are points.
[[nodiscard]] std::vector<FileCue> cuesIn(const formats::Metadata& metadata, int sampleRateHz,
                                          std::int64_t samples);

} // namespace lapse::plugin
