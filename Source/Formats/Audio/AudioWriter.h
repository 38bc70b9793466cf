#pragma once

#include "Formats/Audio/AudioInfo.h"

#include <span>

namespace lapse::formats {

class AudioWriter {
public:
    virtual ~AudioWriter() = default;

    virtual void write(std::span<const float> interleaved) = 0;

    /// Completes the file. Returns what the format could not hold.
    virtual Warnings finish() = 0;
};

inline constexpr const char* layoutWarning = "this format cannot mark the speaker layout; wav keeps it";

} // namespace lapse::formats
