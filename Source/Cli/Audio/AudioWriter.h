#pragma once

#include "Cli/Audio/AudioInfo.h"

#include <span>

namespace lapse::cli {

class AudioWriter {
public:
    virtual ~AudioWriter() = default;

    virtual void write(std::span<const float> interleaved) = 0;

    /// Completes the file. Returns what the format could not hold.
    virtual Warnings finish() = 0;
};

} // namespace lapse::cli
