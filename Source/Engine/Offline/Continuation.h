#pragma once

#include <vector>

namespace lapse::engine {

/// A continuation depends on this many of the last samples.
inline constexpr int fittedSamples = 2048;

/// Continues each channel by linear prediction for `samples`, over which it fades out.
void appendContinuation(std::vector<float>& interleaved, int channels, int samples);

/// The same, backward from the start.
void prependContinuation(std::vector<float>& interleaved, int channels, int samples);

} // namespace lapse::engine
