#pragma once

#include <juce_core/juce_core.h>

#include <functional>
#include <span>

namespace lapse::plugin {

/// An open audio file, read once from start to end.
struct Decoder {
    double sampleRateHz = 0;
    int channels = 0;
    std::int64_t expectedFrames = 0; ///< the header's claim; 0 if it makes none

    /// Writes whole interleaved frames and returns how many; 0 at the end, or at damage.
    std::function<std::int64_t(std::span<float>)> read;
};

/// Goes by the contents, not the extension. Throws std::runtime_error with the cause.
[[nodiscard]] Decoder openDecoder(const juce::File& file);

} // namespace lapse::plugin
