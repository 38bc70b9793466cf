#pragma once

#include "Formats/System/File.h"

#include <lapse/Renderer.h>

namespace lapse::formats {

/// Decoded audio in a scratch file, so that any part of it can be read without holding it in memory.
class SpooledAudio {
public:
    /// Reads `source` to its end.
    SpooledAudio(AudioSource& source, int channels);

    [[nodiscard]] std::int64_t samples() const { return samples_; }

    /// From the last sample to the first. This must outlive the source.
    [[nodiscard]] std::unique_ptr<AudioSource> backwards();

private:
    class Backwards;

    File file_ = File::scratch();
    int channels_;
    std::int64_t samples_ = 0;
};

} // namespace lapse::formats
